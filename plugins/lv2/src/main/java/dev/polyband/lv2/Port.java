package dev.polyband.lv2;

import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Slot;
import dev.polyband.plugin.Unit;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A number of a chain, as a control port.
 *
 * @param effect counts from 1, and is 0 for the whole chain
 * @param key as {@link EffectChain#set(String, String, double)} takes it
 * @param initial the chain's own value, which may be infinite
 */
record Port(int effect, String key, String symbol, String name, Parameter parameter, double initial) {
    private static final Parameter MIX =
            Parameter.number("mix", Unit.NUMBER, 0, 1, 1, "The whole chain's share; the rest is dry.");
    private static final Parameter ENABLED =
            Parameter.toggle("enabled", true, "Off lets the dry sound through, with the same latency.");
    private static final Set<Unit> WORDS = Set.of(Unit.TEXT, Unit.CHANNELS);

    /** Returns a chain's controls, in the order of their ports. */
    static List<Port> of(EffectChain chain, boolean hasSide) {
        List<Port> controls = new ArrayList<>();
        Map<String, Integer> uses = new HashMap<>();
        Set<String> symbols = new HashSet<>();
        int effect = 0;
        for (Slot slot : chain.slots()) {
            effect++;
            int use = uses.merge(slot.plugin().name(), 1, Integer::sum);
            String owner = slot.plugin().name() + (use == 1 ? "" : use) + " ";
            for (Parameter parameter : slot.parameters()) {
                String key = parameter.name();
                if (parameter.unit() == Unit.CURVE) {
                    for (Map.Entry<Double, Double> point :
                            slot.settings().points().entrySet()) {
                        String hz = BigDecimal.valueOf(point.getKey())
                                .stripTrailingZeros()
                                .toPlainString();
                        String name = owner + hz + " Hz";
                        controls.add(
                                new Port(effect, hz, symbol(owner + hz, symbols), name, parameter, point.getValue()));
                    }
                } else if (!WORDS.contains(parameter.unit()) && (hasSide || !key.equals("side"))) {
                    double value = slot.settings().number(key);
                    controls.add(new Port(effect, key, symbol(owner + key, symbols), owner + key, parameter, value));
                }
            }
        }
        controls.add(new Port(0, "mix", "mix", "Mix", MIX, chain.mix()));
        controls.add(new Port(0, "enabled", "enabled", "Enabled", ENABLED, chain.isBypassed() ? 0 : 1));
        return controls;
    }

    /** Returns a new identifier of C. It has an underscore, which sets it apart from the other ports. */
    private static String symbol(String name, Set<String> taken) {
        String symbol = name.replaceAll("\\W|^(?=\\d)", "_");
        while (!taken.add(symbol)) {
            symbol += "_";
        }
        return symbol;
    }

    boolean isEnabler() {
        return parameter.equals(ENABLED);
    }

    /** Tells whether values under the parameter's range stand for {@code auto}. */
    boolean isAutomatic() {
        return parameter.unit() != Unit.CHOICE && parameter.defaultText().equals("auto");
    }

    float minimum() {
        return isAutomatic() ? 0 : finite(parameter.min());
    }

    float maximum() {
        return parameter.unit() == Unit.CHOICE ? parameter.choices().size() - 1 : finite(parameter.max());
    }

    float defaultValue() {
        return finite(initial);
    }

    /** A host needs ends for its slider, so an open range ends well past the chain's value. */
    private float finite(double value) {
        if (Float.isFinite((float) value)) {
            return (float) value;
        }
        double usual =
                switch (parameter.unit()) {
                    case HZ -> 24_000;
                    case MS -> 60_000;
                    case DB, CURVE -> 120;
                    default -> 100;
                };
        double sign = Math.signum(value);
        double known = Float.isFinite((float) (2 * initial)) ? initial : sign > 0 ? parameter.min() : parameter.max();
        return (float) (sign * Math.max(usual, 2 * sign * known));
    }

    /** Returns the setting that a port's value stands for. The default is the chain's own, with every digit. It allocates nothing. */
    double setting(float value) {
        if (Float.isNaN(value) || value == defaultValue()) {
            return initial;
        }
        if (isAutomatic() && value < (float) parameter.min()) {
            return 0;
        }
        if (parameter.unit() == Unit.SWITCH) {
            return value > 0 ? 1 : 0;
        }
        return parameter.unit() == Unit.CHOICE
                ? Math.rint(Math.max(0, Math.min(maximum(), value)))
                : Math.max(parameter.min(), Math.min(parameter.max(), asTyped(value)));
    }

    /** Returns 0.1 for 0.1f. The difference would let a shifted tone drift from the one in a file. */
    private static double asTyped(float value) {
        for (double scale = 1; scale < 1e12; scale *= 10) {
            double rounded = Math.rint(value * scale) / scale;
            if ((float) rounded == value) {
                return rounded;
            }
        }
        return value;
    }

    /** Changes a chain, or throws with the reason. */
    void set(EffectChain chain, double setting) {
        if (isEnabler()) {
            chain.setBypass(setting == 0);
        } else if (effect == 0) {
            chain.setMix(setting);
        } else {
            chain.set("#" + effect, key, setting);
        }
    }
}
