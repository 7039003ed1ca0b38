package dev.polyband.plugin;

/**
 * A handle on one number of one effect, from {@link EffectChain#control}. Any thread may set it, an audio thread too, since that
 * takes no lock and allocates nothing.
 *
 * <p>A {@linkplain Parameter#moving moving} number glides to its value from the next block on. For any other, a background thread
 * makes the change as {@link EffectChain#set} would, and a refusal goes among the chain's warnings. The chain's text shows the value
 * either way. The handle follows its effect until that is removed, and then does nothing.
 */
public final class Control {
    private static final String NOT_A_NUMBER = "a control cannot be set to NaN";

    private final Runnable rebuild;

    /** As the effect's present code declares it. */
    volatile Parameter parameter;

    /** NaN unless it was set since the text last gave the number. */
    volatile double value = Double.NaN;

    /** Whether the running processor needs no more than to read it. */
    volatile boolean followed;

    Control(Parameter parameter, Runnable rebuild) {
        this.parameter = parameter;
        this.rebuild = rebuild;
    }

    public Parameter parameter() {
        return parameter;
    }

    /** Sets it in its unit, or to the nearer end of its range. A switch takes 0 or 1, and a choice its index. It ends any automation. */
    public void set(double wanted) {
        if (Double.isNaN(wanted)) {
            throw new IllegalArgumentException(NOT_A_NUMBER);
        }
        value = parameter.nearest(wanted);
        if (!followed) {
            rebuild.run();
        }
    }
}
