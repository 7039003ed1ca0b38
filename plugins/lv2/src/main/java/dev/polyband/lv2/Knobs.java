package dev.polyband.lv2;

import dev.polyband.plugin.Control;
import dev.polyband.plugin.EffectChain;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries the values of the control ports from the audio thread to a chain. */
final class Knobs {
    private final EffectChain chain;
    private final List<Port> ports;
    private final Consumer<String> warn;

    /** For the numbers that move, which the audio thread sets by itself. */
    private final @Nullable Control[] handles;

    /** The audio thread writes these, and then counts {@link #posted} up. */
    private final float[] values;

    private final double[] settings;
    private volatile long posted;
    private volatile long applied;

    Knobs(EffectChain chain, List<Port> ports, Consumer<String> warn) {
        this.chain = chain;
        this.ports = List.copyOf(ports);
        this.warn = warn;
        handles = ports.stream()
                .map(port -> port.parameter().isMoving() ? chain.control("#" + port.effect(), port.key()) : null)
                .toArray(Control[]::new);
        values = new float[ports.size()];
        Arrays.fill(values, Float.NaN);
        settings = ports.stream().mapToDouble(Port::initial).toArray();
    }

    /** Takes the ports' values, on the audio thread. Unless it is to {@code wait} for them, it neither allocates nor locks. */
    void read(FloatBuffer shared, int first, boolean wait) {
        long count = posted;
        for (int i = 0; i < values.length; i++) {
            float value = shared.get(first + i);
            if (Float.compare(value, values[i]) == 0) {
                continue;
            }
            double before = ports.get(i).setting(values[i]);
            double setting = ports.get(i).setting(value);
            values[i] = value;
            Control handle = handles[i];
            if (setting != before && handle != null) {
                handle.set(setting);
            }
            if (setting != before && (handle == null || wait)) {
                posted = ++count;
            }
        }
        if (wait && count != applied) {
            apply();
        }
    }

    /** Has the chain fade to the values that were read. One that is refused is tried again with the next change. */
    synchronized void apply() {
        long count = posted;
        if (count != applied) {
            applyEach(line -> {}); // A value may fit only after a later one, as from does after to.
            applyEach(warn);
            List<String> unused = chain.effects(); // Takes in a moving number that its effect does not follow.
            applied = count;
        }
    }

    private void applyEach(Consumer<String> refusals) {
        for (int i = 0; i < settings.length; i++) {
            double setting = ports.get(i).setting(values[i]);
            try {
                if (handles[i] == null && setting != settings[i]) {
                    ports.get(i).set(chain, setting);
                    settings[i] = setting;
                }
            } catch (RuntimeException e) {
                refusals.accept(ports.get(i).name() + " stays as it was: " + e.getMessage());
            }
        }
    }
}
