package dev.polyband.design.internal.filters;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.Polynomials;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.report.Survey;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.reports.internal.html.Chart.Curve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures a critically sampled bank from its bands' filters. */
public final class FilterSurvey implements Survey {
    private static final String FREQUENCY = "frequency (fraction of \u03c0)";
    private static final double NO_FLOOR = Double.NEGATIVE_INFINITY;
    private static final int MOST_CURVES = 64;

    private final Bank bank;
    private final List<Band> bands;
    private final List<Figure> own;
    private final Transfers transfers;
    private final int longest;
    private final double stopbandPeak;
    private final double ripple;

    /**
     * @param reach for each edge from 0 to the band count, how far past it the stopbands start, as a fraction of π
     * @param own the family's own figures, which come first
     */
    public FilterSurvey(Bank bank, int period, IntToDoubleFunction reach, List<Figure> own) {
        this.bank = bank;
        this.own = own;
        bands = bank.bands(2);
        int most = 0;
        double peak = 0;
        for (int k = 0; k < bands.size(); k++) {
            BandFilters filters = bank.filters(k);
            most = Math.max(most, Math.max(filters.analysis().length, filters.synthesis().length));
            peak = Math.max(
                    peak,
                    peakOutside(
                                    filters.analysis(),
                                    bands.get(k).lowHz() - reach.applyAsDouble(k),
                                    bands.get(k).highHz() + reach.applyAsDouble(k + 1))
                            / Math.sqrt(bands.get(k).decimation()));
        }
        longest = most;
        stopbandPeak = peak;
        transfers = new Transfers(bank, period, longest);
        DoubleSummaryStatistics magnitudes =
                Arrays.stream(over(transfers::magnitude)).summaryStatistics();
        ripple = magnitudes.getMax() - magnitudes.getMin();
    }

    private static double peakOutside(double[] taps, double low, double high) {
        double[] gains = new Fourier(Fourier.sizeFor(
                        2, (int) Math.max(2L * taps.length, Math.min(1 << 18, 128L * taps.length))))
                .magnitudes(taps);
        int last = gains.length - 1;
        return DoubleStream.concat(
                        IntStream.rangeClosed(0, last)
                                .filter(i -> i < low * last || i > high * last)
                                .mapToDouble(i -> gains[i]),
                        DoubleStream.of(low, high)
                                .filter(edge -> edge > 0 && edge < 1)
                                .map(edge -> Polynomials.gain(taps, Math.PI * edge)))
                .max()
                .orElse(0);
    }

    private double[] over(IntToDoubleFunction atPoint) {
        return Vectors.of(transfers.totalAlias.length, atPoint);
    }

    @Override
    public double stopbandDb() {
        return Vectors.db(stopbandPeak);
    }

    @Override
    public double distortion() {
        return Vectors.maxAbs(over(transfers::distortion));
    }

    @Override
    public double alias() {
        return Vectors.maxAbs(transfers.largestAlias);
    }

    @Override
    public double snrDb() {
        double[] errors = over(i -> Math.hypot(transfers.distortion(i), transfers.totalAlias[i]));
        return -Vectors.db(Vectors.norm(errors) / Math.sqrt(errors.length));
    }

    @Override
    public double spuriousDb() {
        return Vectors.db(transfers.spurious);
    }

    @Override
    public List<Figure> figures() {
        return Stream.concat(
                        own.stream(),
                        Stream.of(
                                Figure.of("stopbandDb", "Stopband", stopbandDb(), "%.1f dB"),
                                new Figure("stopbandPeak", "", stopbandPeak, ""),
                                Figure.amplitude("distortion", "Distortion", distortion()),
                                Figure.of("magnitudeRipple", "Gain ripple", ripple, "%.2e peak to peak"),
                                Figure.amplitude("alias", "Aliasing", alias()),
                                Figure.amplitude(
                                        "aliasRootSumSquare", "All aliasing", Vectors.maxAbs(transfers.totalAlias)),
                                Figure.of("snrDb", "Round trip", snrDb(), "%.1f dB SNR on white noise, in double"),
                                Figure.of(
                                        "spuriousDb",
                                        "Spurious",
                                        spuriousDb(),
                                        "%.1f dB at worst, with one band muted")))
                .toList();
    }

    @Override
    public List<String> warnings() {
        if (snrDb() >= LEAST_SNR_DB) {
            return List.of();
        }
        return List.of(
                ripple < 1e-3 && alias() < 1e-3
                        ? "this bank keeps every magnitude, but its delay changes with frequency, so it does not return the waveform"
                        : Numbers.format("this bank returns audio at only %.1f dB SNR", snrDb()));
    }

    @Override
    public List<Chart> charts() {
        int shown = Math.min(MOST_CURVES, bands.size());
        List<Chart> charts = new ArrayList<>();
        if (bands.size() <= 3) {
            charts.add(new Chart(
                    "Analysis filters",
                    "Their impulse responses.",
                    "tap",
                    "value",
                    NO_FLOOR,
                    IntStream.range(0, shown)
                            .mapToObj(k -> bank.filters(k).analysis())
                            .map(taps -> new Curve("", 0, taps.length - 1, taps))
                            .toList()));
        }
        charts.add(bands(shown == bands.size() ? "All bands" : "The lowest " + shown + " bands", shown));
        if (bands.size() > 8) {
            charts.add(bands("The lowest 8 bands", 8));
        }
        charts.add(new Chart(
                "Distortion",
                "The gain of the unaliased output.",
                FREQUENCY,
                "dB",
                NO_FLOOR,
                List.of(curve("", i -> Vectors.db(transfers.magnitude(i))))));
        charts.add(new Chart(
                "Aliasing",
                "With all gains equal.",
                FREQUENCY,
                "dB",
                10 * Math.floor(Vectors.db(alias()) / 10) - 40,
                List.of(
                        curve("largest term", i -> Vectors.db(transfers.largestAlias[i])),
                        curve("all terms together", i -> Vectors.db(transfers.totalAlias[i])))));
        charts.add(new Chart(
                "Group delay",
                "Of the unaliased output, less the stated " + bank.delaySamples() + " samples.",
                FREQUENCY,
                "samples",
                NO_FLOOR,
                List.of(curve("", i -> Math.rint(1e6 * transfers.groupDelay(Math.max(0, i - 1))) / 1e6))));
        return charts;
    }

    private Curve curve(String name, IntToDoubleFunction atPoint) {
        return new Curve(name, 0, transfers.end, over(atPoint));
    }

    private Chart bands(String title, int count) {
        Fourier fourier = new Fourier(Fourier.sizeFor(4096, (int) Math.max(longest, Math.min(1 << 18, 16L * longest))));
        List<Curve> curves = IntStream.range(0, count)
                .mapToObj(k -> {
                    double[] gains = fourier.magnitudes(bank.filters(k).analysis());
                    int end = (int) (bands.get(count - 1).highHz() * (gains.length - 1));
                    double nominal =
                            Math.sqrt(bands.get(k).decimation() / (bands.get(k).complex() ? 2.0 : 1));
                    return new Curve(
                            "",
                            0,
                            (double) end / (gains.length - 1),
                            Vectors.of(end + 1, i -> Vectors.db(gains[i] / nominal)));
                })
                .toList();
        return new Chart(
                title,
                "The analysis filters.",
                FREQUENCY,
                "dB",
                Math.max(-180, 20 * Math.floor(stopbandDb() / 20) - 60),
                curves);
    }
}
