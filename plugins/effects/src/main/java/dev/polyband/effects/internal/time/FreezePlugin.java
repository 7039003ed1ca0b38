package dev.polyband.effects.internal.time;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The effect {@code freeze}. */
public final class FreezePlugin implements Plugin {
    public FreezePlugin() {}

    @Override
    public String name() {
        return "freeze";
    }

    @Override
    public String summary() {
        return "Holds a moment of the sound, and plays it on in place of the input.";
    }

    @Override
    public String example() {
        return "freeze:at=300,hold=500";
    }

    @Override
    public List<Parameter> parameters() {
        double any = Double.POSITIVE_INFINITY;
        return List.of(
                Parameter.number("at", Unit.MS, 0, any, 0, "When it freezes, from its start; at least size."),
                Parameter.number("size", Unit.MS, 20, 5000, 200, "How much of the sound before that it holds."),
                Parameter.number("hold", Unit.MS, 0, any, any, "How long until the input returns."));
    }

    /** What it holds must span some frames, each up to 0.375 s divided by the width. */
    @Override
    public double bandWidthHz(Settings settings) {
        return Math.max(50, 0.375 * 2000 * FrozenLoop.LEAST_PERIOD / settings.number("size"));
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        double slowestHz =
                layout.bands().stream().mapToDouble(Band::rateHz).min().orElseThrow();
        double leastMs = 2000 * FrozenLoop.LEAST_PERIOD / slowestHz;
        if (settings.isGiven("size") && settings.number("size") < leastMs) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "size=%s is shorter than this bank can resolve, which is %.0f ms; use fewer bands",
                    settings.text("size"),
                    leastMs));
        }
        return new Freezer(settings, layout);
    }
}
