package dev.polyband.design.internal.filters;

import dev.polyband.Bank;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.report.Survey;
import dev.polyband.reports.internal.html.Chart;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Measures a critically sampled bank from its bands' filters. */
final class FilterSurvey implements Survey {
    // The keys of a family's own figures that are also judged.
    static final String MISFIT = "layoutMisfit";
    static final String TILT = "tiltDb";

    private final Bank bank;
    private final Reach reach;
    private final List<Figure> own;
    private final Transfers transfers;
    private final BandPeaks peaks;
    private final double ripple;

    /** {@code own} are the family's own figures, which come first. */
    FilterSurvey(Bank bank, int period, Reach reach, List<Figure> own) {
        this.bank = bank;
        this.reach = reach;
        this.own = own;
        peaks = BandPeaks.of(bank, reach);
        transfers = new Transfers(bank, period, peaks.longest());
        DoubleSummaryStatistics magnitudes =
                Arrays.stream(over(transfers::magnitude)).summaryStatistics();
        ripple = magnitudes.getMax() - magnitudes.getMin();
    }

    private double[] over(IntToDoubleFunction atPoint) {
        return Vectors.of(transfers.totalAlias.length, atPoint);
    }

    @Override
    public double stopbandDb() {
        return Vectors.db(peaks.stopband());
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
        double[] shares = over(transfers::spacing);
        double[] powers = over(i -> Math.pow(transfers.distortion(i), 2) + Math.pow(transfers.totalAlias[i], 2));
        return -Vectors.db(Math.sqrt(Vectors.dot(shares, powers) / Vectors.sum(shares)));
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
                                new Figure("stopbandPeak", "", peaks.stopband(), ""),
                                Figure.of("overshootDb", "Overshoot", overshootDb(), "%.2f dB"),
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
    public double overshootDb() {
        return Math.max(0, Vectors.db(peaks.highest()));
    }

    @Override
    public boolean keepsMagnitudes() {
        return ripple < 1e-3 && alias() < 1e-3;
    }

    @Override
    public double tiltDb() {
        return ownFigure(TILT, 0);
    }

    @Override
    public double layoutMisfit() {
        return ownFigure(MISFIT, 1);
    }

    private double ownFigure(String key, double absent) {
        return own.stream()
                .filter(figure -> figure.key().equals(key))
                .mapToDouble(figure -> figure.value().doubleValue())
                .findAny()
                .orElse(absent);
    }

    @Override
    public List<Chart> charts() {
        return new FilterCharts(bank, reach, peaks, transfers).all();
    }
}
