package dev.polyband.coding.internal.signal;

import dev.polyband.coding.internal.Spectrum;
import java.io.IOException;
import java.util.Arrays;

/**
 * How alike two signals rise and fall in their bands. It finds a clip in the output of a vocoder, which keeps no waveform.
 *
 * @param alike whether they agree better than unrelated recordings do
 * @param lag the samples by which the second is late, to a few milliseconds
 */
public record Likeness(boolean alike, long lag) {
    private static final double LONGEST_SECONDS = 20;
    private static final int HOPS_A_SECOND = 200;
    private static final int BANDS = 16;
    private static final double LOWEST_HZ = 100;

    /** Even a telephone's signal has the bands up to here. */
    private static final double HIGHEST_HZ = 3400;

    /** A change of level is taken over so many hops. */
    private static final int SPAN = 6;

    /** Levels count down to this share of the mean power. */
    private static final double FLOOR = 1e-2;

    /** Unrelated recordings stay below this correlation, or if they are short, below the second over the root of their seconds. */
    private static final double ALIKE = 0.3;

    private static final double ALIKE_IN_A_SECOND = 0.45;

    /** Tells whether two signals that are lined up rise and fall together. */
    static boolean inLine(Signal first, Signal second) throws IOException {
        Likeness levels = of(first, second);
        return levels.alike && Math.abs(levels.lag) * HOPS_A_SECOND <= first.rateHz;
    }

    /** Both have one rate. Lags of up to a second are tried. */
    public static Likeness of(Signal first, Signal second) throws IOException {
        int hop = first.rateHz / HOPS_A_SECOND;
        double[] x = changes(first, hop);
        double[] y = changes(second, hop);
        double most = 0;
        long lag = 0;
        for (int hops = -HOPS_A_SECOND; hops <= HOPS_A_SECOND; hops++) {
            double product = product(x, y, hops * BANDS);
            if (product > most) {
                most = product;
                lag = (long) hops * hop;
            }
        }
        double seconds = (double) Math.min(first.frames, second.frames) / first.rateHz;
        return new Likeness(most > Math.max(ALIKE, ALIKE_IN_A_SECOND / Math.sqrt(seconds)) * norms(x, y), lag);
    }

    private static double norms(double[] x, double[] y) {
        return Math.sqrt(product(x, x, 0) * product(y, y, 0));
    }

    private static double product(double[] x, double[] y, int shift) {
        double sum = 0;
        for (int i = Math.max(0, -shift); i < Math.min(x.length, y.length - shift); i++) {
            sum += x[i] * y[i + shift];
        }
        return sum;
    }

    /** Returns the changes of the bands' levels, hop after hop. Only whole windows count, since every clip starts with a rise. */
    private static double[] changes(Signal signal, int hop) throws IOException {
        int length = (int) Math.min(signal.frames, Math.round(LONGEST_SECONDS * signal.rateHz));
        Spectrum spectrum = new Spectrum(signal.rateHz, hop);
        double[] powers = new double[Math.max(SPAN, (length - spectrum.size) / hop) * BANDS];
        int[] bands = new int[Math.min(spectrum.bins, (int) (HIGHEST_HZ / spectrum.binHz))];
        Arrays.setAll(bands, k ->
                (int) (BANDS * Math.log1p(k * spectrum.binHz / LOWEST_HZ) / Math.log1p(HIGHEST_HZ / LOWEST_HZ)));
        for (float[] channel : signal.read(0, length)) {
            for (int at = 0; at < powers.length / BANDS; at++) {
                float[] bins = spectrum.around(channel, spectrum.size / 2 + at * hop);
                for (int k = 1; k < bands.length; k++) {
                    powers[at * BANDS + bands[k]] += bins[k];
                }
            }
        }
        double floor = FLOOR * Arrays.stream(powers).average().orElse(0) + Double.MIN_NORMAL;
        double[] changes = new double[powers.length - SPAN * BANDS];
        Arrays.setAll(changes, i -> Math.log((powers[i + SPAN * BANDS] + floor) / (powers[i] + floor)));
        return changes;
    }
}
