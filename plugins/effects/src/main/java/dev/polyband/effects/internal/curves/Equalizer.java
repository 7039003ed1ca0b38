package dev.polyband.effects.internal.curves;

import dev.polyband.InBandFilter;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.effects.internal.fit.Complex;
import dev.polyband.effects.internal.fit.FittedFilter;
import dev.polyband.effects.internal.fit.Target;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Settings;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Gives each channel the gain of a curve: by one gain a band where that serves, and otherwise by filters inside the bands. */
public final class Equalizer implements SubbandProcessor {
    enum Phase {
        MINIMUM,
        LINEAR,
        /** The same as the minimum. Chain files may hold it. */
        AUTO
    }

    public static final Parameter PHASE = Parameter.choice(
            "phase", Phase.MINIMUM, "Minimum adds no latency, and does not ring ahead of a hit. Auto is the same.");

    /** For linear phase, band gains that come this close are kept, since they cost least and add no latency. */
    private static final double GAINS_SUFFICE_DB = 0.1;

    private static final double WARNING_DB = 0.3;
    private static final double TOLERANCE = 0.022;

    /** Biquads have a waveform to match, and since they have no corners, a closer fit takes few more taps. */
    private static final double BIQUAD_TOLERANCE = 0.009;

    // How far below its peak a curve is followed: any curve, and one that reaches silence in a mute or a notch.
    private static final double DEEPEST_DB = 80;
    private static final double NOTCH_DB = 50;

    /** A fitted curve. It makes its filter, given the latency in frames. */
    private record Fit(IntFunction<InBandFilter> filter, int leadFrames, AchievedGain achieved) {}

    /** By channel. Channels with one curve share a filter. */
    private final InBandFilter[] filters;

    private final AchievedGain achieved;

    /** Takes a curve for each channel. */
    public Equalizer(List<Curve> curves, Settings settings, SubbandLayout layout, Consumer<String> warn) {
        List<Curve> distinct = curves.stream().distinct().toList();
        List<Fit> fits = distinct.stream()
                .map(curve -> layout.isOversampled()
                        ? fitFilters(curve, settings, layout)
                        : fitGains(curve, settings, layout))
                .toList();
        int lead = fits.stream().mapToInt(Fit::leadFrames).max().orElseThrow();
        // A latency in coarse steps seldom changes while a curve is dragged or automated.
        int latency = lead == 0 ? lead : Integer.highestOneBit(2 * lead - 1);
        List<InBandFilter> started =
                fits.stream().map(fit -> fit.filter.apply(latency)).toList();
        filters = curves.stream()
                .map(curve -> started.get(distinct.indexOf(curve)))
                .toArray(InBandFilter[]::new);
        achieved = fits.get(0).achieved;
        if (distinct.stream().anyMatch(curve -> hasOwnPhase(curve) && !keepsOwnPhase(curve, settings, layout))) {
            warn.accept(
                    "the phase of the file's all-pass or inverting filters is left out; it needs phase=minimum and an"
                            + " oversampled bank, without from, to or mix");
        }
        AchievedGain worst = fits.stream()
                .map(Fit::achieved)
                .max(Comparator.comparingDouble(AchievedGain::missDb))
                .orElseThrow();
        if (worst.missDb() > WARNING_DB) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "the curve is finer than this bank can resolve, and is missed by %.1f dB at %.0f Hz; %s",
                    worst.missDb(),
                    worst.missHz(),
                    layout.isOversampled()
                            ? "make it gentler there, or use more bands"
                            : "an oversampled bank has filters inside its bands"));
        }
    }

    private static boolean isCausal(Settings settings) {
        return settings.choice("phase", Phase.class) != Phase.LINEAR;
    }

    private static boolean hasOwnPhase(Curve curve) {
        return !curve.biquads().stream().allMatch(Biquad::isMinimumPhase);
    }

    private static boolean keepsOwnPhase(Curve curve, Settings settings, SubbandLayout layout) {
        return layout.isOversampled() && isCausal(settings) && new RangedCurve(curve, settings).isWhole();
    }

    private static Fit fitGains(Curve curve, Settings settings, SubbandLayout layout) {
        double[] gains = curve.lines().isEmpty() && curve.biquads().isEmpty()
                ? layout.bands().stream()
                        .mapToDouble(band -> Levels.amplitude(curve.levelDb()))
                        .toArray()
                : new CurveFit(curve, layout).gains();
        DoubleUnaryOperator got = hz -> {
            double wanted = Levels.amplitude(curve.db(hz));
            return 20
                    * Math.log10(Math.abs(wanted
                            + IntStream.range(0, gains.length)
                                    .mapToDouble(
                                            k -> gains[k] == wanted ? 0 : layout.share(k, hz) * (gains[k] - wanted))
                                    .sum()));
        };
        double from = settings.number("from");
        double to = settings.number("to");
        AchievedGain achieved = new AchievedGain(
                got,
                hz -> hz >= from && hz <= to ? curve.db(hz) : got.applyAsDouble(hz),
                floorDb(curve::db, curve.cornersHz(), curve, layout),
                curve.cornersHz(),
                layout);
        IntFunction<InBandFilter> filter = latency -> {
            InBandFilter plain = new InBandFilter(layout, 0);
            IntStream.range(0, gains.length).forEach(k -> plain.gain(k, gains[k], 0));
            return plain;
        };
        return new Fit(filter, 0, achieved);
    }

    private static double floorDb(DoubleUnaryOperator db, DoubleStream corners, Curve curve, SubbandLayout layout) {
        DoubleSummaryStatistics range = DoubleStream.concat(AchievedGain.grid(layout), corners)
                .filter(hz -> hz < layout.sampleRateHz() / 2)
                .map(db)
                .summaryStatistics();
        double peak = Math.max(range.getMax(), -2 * Levels.MAX_DB);
        boolean reachesSilence =
                Double.isInfinite(range.getMin()) || !curve.biquads().isEmpty();
        return reachesSilence ? peak - NOTCH_DB : Math.min(peak, Math.max(peak - DEEPEST_DB, range.getMin()));
    }

    private static Fit fitFilters(Curve curve, Settings settings, SubbandLayout layout) {
        RangedCurve ranged = new RangedCurve(curve, settings);
        List<Double> corners = ranged.cornersHz();
        double floorDb = floorDb(ranged::db, corners.stream().mapToDouble(hz -> hz), curve, layout);
        Target plain = new Target(
                hz -> new Complex(Levels.amplitude(ranged.db(hz)), 0),
                false,
                corners,
                Levels.amplitude(floorDb),
                TOLERANCE);
        boolean flat = curve.lines().isEmpty() && curve.biquads().isEmpty() && corners.isEmpty();
        if (flat || !isCausal(settings)) {
            Fit gains = measured(FittedFilter.gains(plain, layout), ranged, floorDb, layout);
            return gains.achieved.missDb() <= GAINS_SUFFICE_DB
                    ? gains
                    : measured(FittedFilter.fit(plain, layout), ranged, floorDb, layout);
        }
        Target.Response causal;
        if (ranged.isWhole()) { // Biquads have a phase of their own, which is exact even at a notch.
            DoubleUnaryOperator turn =
                    curve.lines().isEmpty() ? hz -> 0 : new MinimumPhase(curve::linesDb, layout.sampleRateHz());
            causal = hz -> Complex.polar(Levels.amplitude(curve.linesDb(hz)), turn.applyAsDouble(hz))
                    .times(curve.biquadsAt(hz));
        } else {
            double lowestDb = floorDb - NOTCH_DB; // The phase of silence would be infinite.
            MinimumPhase turn = new MinimumPhase(hz -> Math.max(lowestDb, ranged.db(hz)), layout.sampleRateHz());
            causal = hz -> Complex.polar(Levels.amplitude(ranged.db(hz)), turn.applyAsDouble(hz));
        }
        double tolerance = curve.lines().isEmpty() && ranged.isWhole() ? BIQUAD_TOLERANCE : TOLERANCE;
        return measured(
                FittedFilter.fit(new Target(causal, true, corners, plain.floor(), tolerance), layout),
                ranged,
                floorDb,
                layout);
    }

    private static Fit measured(FittedFilter fit, RangedCurve ranged, double floorDb, SubbandLayout layout) {
        DoubleStream spots = DoubleStream.concat(
                ranged.cornersHz().stream().mapToDouble(hz -> hz),
                fit.weakSpotsHz().filter(hz -> hz >= AchievedGain.LOWEST_HZ));
        return new Fit(
                latency -> fit.start(layout, latency),
                fit.leadFrames(),
                new AchievedGain(hz -> 20 * Math.log10(fit.gainAt(hz)), ranged::db, floorDb, spots, layout));
    }

    @Override
    public void process(Subbands block) {
        for (int channel = 0; channel < filters.length; channel++) {
            filters[channel].process(block, channel);
        }
    }

    @Override
    public int latencySamples() {
        return filters[0].latencySamples();
    }

    @Override
    public double gainDb(double hz) {
        return achieved.db(hz);
    }

    /** Channels that share a filter must have shared one before, since each takes the past of all its channels. */
    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Equalizer old)) {
            return false;
        }
        boolean taken = true;
        for (int channel = 0; taken && channel < filters.length; channel++) {
            int first = 0;
            while (filters[first] != filters[channel]) {
                first++;
            }
            taken = first == channel
                    ? filters[channel].takeOver(old.filters[channel])
                    : old.filters[first] == old.filters[channel];
        }
        if (!taken) {
            reset();
        }
        return taken;
    }

    @Override
    public void reset() {
        for (InBandFilter filter : filters) {
            filter.reset();
        }
    }
}
