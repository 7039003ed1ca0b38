package dev.polyband.design.internal.report;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.reports.internal.html.Chart;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What the plots of all families share. Frequencies are fractions of π, and rounding noise is left out. */
public final class Plots {
    public static final double NO_FLOOR = Double.NEGATIVE_INFINITY;
    public static final int MOST_CURVES = 64;
    public static final int CLOSE_UP_BANDS = 8;

    private Plots() {}

    /** Returns amplitudes in dB with no floor, so that zero is minus infinity. */
    public static double[] db(double[] amplitudes) {
        return Vectors.of(amplitudes.length, i -> 20 * Math.log10(amplitudes[i]));
    }

    /** Returns a round level well below a stopband, but not below the rounding of doubles. */
    public static double floorDb(double stopbandDb) {
        return Math.max(-340, 20 * Math.floor(stopbandDb / 20) - 40);
    }

    /** Returns the phase in radians and without jumps, from one index of an interleaved array up to another. */
    public static double[] phases(double[] response, int from, int to) {
        double[] phases = new double[to - from];
        double phase = 0;
        for (int i = from; i < to; i++) {
            phase += Math.IEEEremainder(Math.atan2(response[2 * i + 1], response[2 * i]) - phase, 2 * Math.PI);
            phases[i - from] = phase;
        }
        return phases;
    }

    public static double[] degrees(double[] phases) {
        return Vectors.of(phases.length, i -> Math.rint(1e7 * Math.toDegrees(phases[i])) / 1e7);
    }

    /** Returns the group delay in samples, between each point's neighbours. */
    public static double[] delays(double[] phases, double[] frequencies) {
        return Vectors.of(phases.length, i -> {
            int from = Math.max(0, i - 1);
            int to = Math.min(phases.length - 1, i + 1);
            return Math.rint(1e6 * (phases[from] - phases[to]) / Math.PI / (frequencies[to] - frequencies[from])) / 1e6;
        });
    }

    public static Chart single(String title, String note, String unit, double[] frequencies, double[] values) {
        return Chart.spectrum(
                title, note, unit, NO_FLOOR, List.of(new Chart.Curve("", Chart.Curve.Style.LINE, frequencies, values)));
    }

    public static Chart taps(String title, String note, Stream<double[]> filters) {
        List<Chart.Curve> curves = filters.map(taps -> new Chart.Curve("", 0, taps.length - 1, taps))
                .toList();
        return new Chart(title, note, "tap", "value", NO_FLOOR, curves);
    }

    /** Plots up to {@code most} of the lowest bands, over the range that they cover. {@code longest} bounds their filters' length. */
    public static Chart bands(Bank bank, int most, int longest, double floorDb) {
        List<Band> bands = bank.bands(2);
        int count = Math.min(most, bands.size());
        Fourier fourier = new Fourier(Fourier.sizeFor(
                4096, Math.max(2 * longest, Math.min((1 << 24) / Math.max(16, count), 16 * longest))));
        List<Chart.Curve> curves = new ArrayList<>();
        for (int k = 0; k < count; k++) {
            // Only an oversampled bank's bands are complex at every sample. An MDFT's take each part in turn.
            double[] re = fourier.forward(bank.filters(k).analysis());
            double[] im =
                    bank.isOversampled() ? fourier.forward(bank.filters(k).analysisImag()) : new double[re.length];
            double nominal = Math.sqrt(bands.get(k).decimation()
                    * (bank.isOversampled() ? 2 : bands.get(k).complex() ? 0.5 : 1));
            int last = re.length / 2 - 1;
            int end = (int) (bands.get(count - 1).highHz() * last);
            double[] gains = Vectors.of(
                    end + 1, i -> Math.hypot(re[2 * i] - im[2 * i + 1], re[2 * i + 1] + im[2 * i]) / nominal);
            curves.add(new Chart.Curve("", 0, (double) end / last, db(gains)));
        }
        String title = count == bands.size() ? "All bands" : "The lowest " + count + " bands";
        return Chart.spectrum(title, "The analysis filters.", "dB", floorDb, curves);
    }
}
