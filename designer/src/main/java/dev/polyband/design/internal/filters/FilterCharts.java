package dev.polyband.design.internal.filters;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.report.Masks;
import dev.polyband.design.internal.report.Phases;
import dev.polyband.design.internal.report.PlotLevels;
import dev.polyband.design.internal.twochannel.PairEdges;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The plots of a bank that is measured from its bands' filters. */
final class FilterCharts {
    private static final double NO_FLOOR = Double.NEGATIVE_INFINITY;
    private static final int MOST_CURVES = 64;

    private final Bank bank;
    private final List<Band> bands;
    private final Reach reach;
    private final BandPeaks peaks;
    private final Transfers transfers;
    private final Masks masks;
    private final Fourier fourier;

    FilterCharts(Bank bank, Reach reach, BandPeaks peaks, Transfers transfers) {
        this.bank = bank;
        this.reach = reach;
        this.peaks = peaks;
        this.transfers = transfers;
        bands = bank.bands(2);
        masks = new Masks(bank);
        fourier = new Fourier(Fourier.sizeFor(4096, (int)
                Math.max(2L * peaks.longest(), Math.min(1 << 18, 16L * peaks.longest()))));
    }

    List<Chart> all() {
        int shown = Math.min(MOST_CURVES, bands.size());
        List<Chart> charts = new ArrayList<>();
        if (bands.size() <= 3) {
            List<Chart.Curve> impulses = IntStream.range(0, shown)
                    .mapToObj(k -> bank.filters(k).analysis())
                    .map(taps -> new Chart.Curve("", 0, taps.length - 1, taps))
                    .toList();
            charts.add(new Chart("Analysis filters", "Their impulse responses.", "tap", "value", NO_FLOOR, impulses));
        }
        charts.add(bands(shown == bands.size() ? "All bands" : "The lowest " + shown + " bands", shown));
        if (bands.size() > 8) {
            charts.add(bands("The lowest 8 bands", 8));
        }
        charts.add(Chart.spectrum(
                "Phase of the bands",
                "Of each analysis filter within its band, less the straight line through its two ends.",
                "degrees",
                NO_FLOOR,
                IntStream.range(0, shown).mapToObj(this::phase).toList()));
        charts.addAll(roundTrip());
        return charts;
    }

    private List<Chart> roundTrip() {
        String lessDelay = "Of the unaliased output, less the stated delay of " + bank.delaySamples() + " samples.";
        double aliasFloor = 10 * Math.floor(Vectors.db(Vectors.maxAbs(transfers.largestAlias)) / 10) - 40;
        List<Chart.Curve> aliases = List.of(
                curve("largest term", i -> PlotLevels.db(transfers.largestAlias[i])),
                curve("all terms together", i -> PlotLevels.db(transfers.totalAlias[i])));
        double[] phases = Phases.degrees(transfers.overall, 0, transfers.totalAlias.length);
        return List.of(
                single(
                                "Distortion",
                                "The gain of the unaliased output.",
                                "dB",
                                i -> PlotLevels.db(transfers.magnitude(i)))
                        .plus(masks.distortion(1)),
                Chart.spectrum("Aliasing", "With all gains equal.", "dB", aliasFloor, aliases)
                        .plus(masks.alias(1)),
                single("Phase", lessDelay, "degrees", i -> phases[i]),
                single(
                        "Group delay",
                        lessDelay,
                        "samples",
                        i -> Math.rint(1e6 * transfers.groupDelay(Math.max(0, i - 1))) / 1e6));
    }

    private Chart single(String title, String note, String unit, IntToDoubleFunction atPoint) {
        return Chart.spectrum(title, note, unit, NO_FLOOR, List.of(curve("", atPoint)));
    }

    private Chart.Curve curve(String name, IntToDoubleFunction atPoint) {
        int points = transfers.totalAlias.length;
        return new Chart.Curve(
                name, Chart.Curve.Style.LINE, Vectors.of(points, transfers::frequency), Vectors.of(points, atPoint));
    }

    private Chart bands(String title, int count) {
        double top = bands.get(count - 1).highHz();
        List<Chart.Curve> curves = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            double[] gains = fourier.magnitudes(bank.filters(k).analysis());
            int end = (int) (top * (gains.length - 1));
            double nominal = Math.sqrt(bands.get(k).decimation() / (bands.get(k).complex() ? 2.0 : 1));
            curves.add(new Chart.Curve(
                    "",
                    0,
                    (double) end / (gains.length - 1),
                    Vectors.of(end + 1, i -> PlotLevels.db(gains[i] / nominal))));
        }
        if (bank instanceof TwoChannelBank) {
            PairEdges edges = PairEdges.of(bank.request());
            curves.addAll(masks.stopband(0.5 + reach.up().applyAsDouble(1), 1));
            curves.addAll(masks.stopband(0, 0.5 - reach.down().applyAsDouble(1)));
            curves.addAll(masks.ripple(0, edges.lowpassPass()));
            curves.addAll(masks.ripple(edges.highpassPass(), 1));
        } else {
            curves.addAll(masks.stopband(0, top));
        }
        double floor = Math.max(-340, 20 * Math.floor(Vectors.db(peaks.stopband()) / 20) - 40);
        return Chart.spectrum(title, "The analysis filters.", "dB", floor, curves);
    }

    private Chart.Curve phase(int band) {
        double[] spectrum = fourier.forward(bank.filters(band).analysis());
        int last = spectrum.length / 2 - 1;
        int from = Math.max(1, (int) Math.ceil(bands.get(band).lowHz() * last));
        int to = Math.max(from + 1, Math.min(last, (int) (bands.get(band).highHz() * last)));
        double[] phases = Phases.degrees(spectrum, from, to);
        double slope = (phases[phases.length - 1] - phases[0]) / Math.max(1, phases.length - 1);
        return new Chart.Curve(
                "",
                (double) from / last,
                (to - 1.0) / last,
                Vectors.of(phases.length, i -> Math.rint(1e4 * (phases[i] - phases[0] - slope * i)) / 1e4));
    }
}
