package dev.polyband.design.internal.filters;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.report.Masks;
import dev.polyband.design.internal.report.Plots;
import dev.polyband.design.internal.report.RoundTrip;
import dev.polyband.design.internal.twochannel.PairEdges;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The plots of a bank that is measured from its bands' filters. */
record FilterCharts(Bank bank, BandPeaks peaks, RoundTrip roundTrip) {
    List<Chart> all() {
        List<Chart> charts = new ArrayList<>();
        if (bank.bandCount() <= 3) {
            Stream<double[]> filters = IntStream.range(0, bank.bandCount())
                    .mapToObj(k -> bank.filters(k).analysis());
            charts.add(Plots.taps("Analysis filters", "Their impulse responses.", filters));
        }
        charts.add(bands(Plots.MOST_CURVES));
        if (bank.bandCount() > Plots.CLOSE_UP_BANDS) {
            charts.add(bands(Plots.CLOSE_UP_BANDS));
        }
        charts.add(phases());
        charts.addAll(roundTrip.charts(bank, ""));
        return charts;
    }

    private Chart bands(int most) {
        Chart chart = Plots.bands(bank, most, peaks.longest(), Plots.floorDb(Vectors.db(peaks.stopband())));
        Masks masks = new Masks(bank);
        if (!(bank instanceof TwoChannelBank)) {
            return chart.plus(masks.stopband(
                    0, bank.bands(2).get(Math.min(most, bank.bandCount()) - 1).highHz()));
        }
        PairEdges edges = PairEdges.of(bank.request());
        return chart.plus(masks.stopband(edges.lowpassStop(), 1))
                .plus(masks.stopband(0, edges.highpassStop()))
                .plus(masks.ripple(0, edges.lowpassPass()))
                .plus(masks.ripple(edges.highpassPass(), 1));
    }

    private Chart phases() {
        int last = Fourier.sizeFor(2048, Math.max(peaks.longest(), Math.min(1 << 17, 8 * peaks.longest())));
        Fourier fourier = new Fourier(2 * last);
        List<Band> bands = bank.bands(2);
        List<Chart.Curve> curves = new ArrayList<>();
        for (int k = 0; k < Math.min(Plots.MOST_CURVES, bands.size()); k++) {
            int from = Math.max(1, (int) Math.ceil(bands.get(k).lowHz() * last));
            int to = Math.max(from + 1, Math.min(last, (int) (bands.get(k).highHz() * last)));
            double[] phases = Plots.phases(fourier.forward(bank.filters(k).analysis()), from, to);
            double slope = (phases[phases.length - 1] - phases[0]) / Math.max(1, phases.length - 1);
            double[] departures = Plots.degrees(Vectors.of(phases.length, i -> phases[i] - phases[0] - slope * i));
            curves.add(new Chart.Curve("", (double) from / last, (to - 1.0) / last, departures));
        }
        String note = "Of each analysis filter within its band, less the straight line through its two ends.";
        return Chart.spectrum("Phase of the bands", note, "degrees", Plots.NO_FLOOR, curves);
    }
}
