package dev.polyband.effects.internal.dynamics;

import dev.polyband.GroupGains;
import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.Knobs;
import dev.polyband.effects.internal.common.Knobs.Knob;
import dev.polyband.plugin.Settings;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The groups of an effect's {@code scale}, and those of them that {@code from} and {@code to} let it act on. */
final class Range {
    /** The gain needs this much to pass from outside the range to inside it, and back. */
    private static final double NARROWEST_HZ = 20;

    final GroupGains groups;
    final int first;
    final int end;

    private final @Nullable Knob mix;

    Range(Settings settings, Knobs knobs, SubbandLayout layout, Consumer<String> warn) {
        // On other banks, the chain applies the range and the mix.
        boolean blends = layout.isOversampled();
        double fromHz = blends ? settings.number("from") : 0;
        double toHz = blends ? settings.number("to") : Double.POSITIVE_INFINITY;
        mix = blends ? knobs.add("mix") : null;
        groups = new GroupGains(layout, settings.choice("scale", Scale.class), fromHz, toHz);
        first = groups.groupAt(fromHz);
        end = fromHz >= layout.sampleRateHz() / 2 ? first : groups.groupAt(Math.nextDown(toHz)) + 1;
        if (toHz - fromHz < NARROWEST_HZ) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "%.0f to %.0f Hz is narrower than %.0f Hz, and gets only a part of the effect; widen it",
                    fromHz,
                    toHz,
                    NARROWEST_HZ));
        }
    }

    /** Returns the gain that is heard, given the effect's own. */
    float mixed(float gain) {
        float share = mix == null ? 1 : (float) mix.value();
        return share * gain + (1 - share);
    }
}
