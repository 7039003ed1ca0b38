package dev.polyband.effects.internal.time;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The effect {@code delay}. */
public final class DelayPlugin implements Plugin {
    private static final double MAX_MS = 10_000;

    public DelayPlugin() {}

    @Override
    public String name() {
        return "delay";
    }

    @Override
    public String summary() {
        return "Echoes each band, after a time that may change with frequency.";
    }

    @Override
    public String example() {
        return "delay:time=250,feedback=0.4,tilt=-20";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.number("time", Unit.MS, 0, MAX_MS, 250, "The delay at 1 kHz."),
                Parameter.number("tilt", Unit.MS, -1000, 1000, 0, "Delay added for each octave up."),
                Parameter.number("feedback", Unit.NUMBER, -0.99, 0.99, 0, "Each echo's size beside the one before.")
                        .moving());
    }

    @Override
    public double defaultMix() {
        return 0.5;
    }

    /** A delay is a whole number of frames, each up to 0.375 s divided by the width. Without a tilt, it may be 1% off. */
    @Override
    public double bandWidthHz(Settings settings) {
        return settings.number("tilt") == 0 ? Math.max(200, 0.375 / (0.02 * settings.number("time") / 1000)) : 200;
    }

    @Override
    public boolean needsShortFilters(Settings settings) {
        return bandWidthHz(settings) > 200 && settings.number("from") == 0 && Double.isInfinite(settings.number("to"));
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        double time = settings.number("time");
        double tilt = settings.number("tilt");
        boolean feedsBack = settings.number("feedback") != 0 || settings.isAutomated("feedback");
        int period = period(layout.bands());
        double stepMs = 1000.0 * period / layout.sampleRateHz();
        int[] lengths = layout.bands().stream()
                .mapToInt(band -> {
                    double ms = Math.min(MAX_MS, time + tilt * Math.log(band.centerHz() / 1000) / Math.log(2));
                    int grain = tilt == 0 ? period / band.decimation() : 1;
                    return grain * (int) Math.max(feedsBack ? 1 : 0, Math.round(ms / 1000 * band.rateHz() / grain));
                })
                .toArray();
        double reachedMs = 1000 * lengths[0] / layout.bands().get(0).rateHz();
        double missMs = Math.abs(reachedMs - time);
        if (tilt == 0 && settings.isGiven("time") && missMs > Math.max(0.02 * time, 0.01)) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "this bank resolves steps of %.2f ms, so the time is %.2f ms; use fewer bands",
                    stepMs,
                    reachedMs));
        }
        return new BandDelay(
                layout,
                lengths,
                Arrays.stream(lengths).allMatch(length -> length > 0) ? settings.moving("feedback") : null);
    }

    /** Returns the delay by which all bands can move together, and still cancel each other's aliasing. */
    private static int period(List<Band> bands) {
        boolean uniform = bands.stream().mapToInt(Band::decimation).distinct().count() == 1;
        // A shifted band's oscillator takes up to twice the common period.
        return (uniform ? 1 : 2) * Band.commonPeriod(bands);
    }
}
