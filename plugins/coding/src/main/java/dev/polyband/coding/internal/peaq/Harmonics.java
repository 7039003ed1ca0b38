package dev.polyband.coding.internal.peaq;

import dev.polyband.Fft;
import dev.polyband.Tapers;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** The harmonic structure of the error: how regularly the difference of two log spectra repeats along frequency (4.8). */
final class Harmonics {
    private static final int LAGS = 256;
    private static final double[] WINDOW = IntStream.range(0, LAGS)
            .mapToDouble(i -> Math.sqrt(8.0 / 3) * Tapers.hann(i / (LAGS - 1.0)) / LAGS)
            .toArray();

    private final DoubleFFT_1D longFft = Fft.ofDoubles(2 * LAGS);
    private final DoubleFFT_1D shortFft = Fft.ofDoubles(LAGS);
    private final double[] error = new double[2 * LAGS];
    private final double[] head = new double[2 * LAGS];
    private final double[] sums = new double[2 * LAGS];
    private final double[] cosines = new double[LAGS];

    /** Returns the highest peak after the first valley, in the spectrum of the error's autocorrelation. */
    double of(Lines reference, Lines test) {
        for (int k = 1; k < error.length; k++) {
            error[k] = Math.log((test.weighted[k] + 1e-30) / (reference.weighted[k] + 1e-30));
        }
        correlate();
        double first = sums[0];
        if (first < 1e-20) {
            return 0;
        }
        double energy = first;
        double mean = 0;
        for (int i = 0; i < LAGS; i++) {
            cosines[i] = energy > 1e-12 * first ? sums[i] / Math.sqrt(first * energy) : 0;
            energy += error[i + LAGS] * error[i + LAGS] - error[i] * error[i];
            mean += cosines[i] / LAGS;
        }
        for (int i = 0; i < LAGS; i++) {
            cosines[i] = (cosines[i] - mean) * WINDOW[i];
        }
        shortFft.realForward(cosines);
        double peak = 0;
        // The standard leaves no constant part in what it transforms, so the first valley is at line 0.
        double before = 0;
        for (int k = 1; k < LAGS / 2; k++) {
            double power = cosines[2 * k] * cosines[2 * k] + cosines[2 * k + 1] * cosines[2 * k + 1];
            peak = power > before ? Math.max(peak, power) : peak;
            before = power;
        }
        return peak;
    }

    /** Slides the error's first half along the whole. */
    private void correlate() {
        System.arraycopy(error, 0, sums, 0, sums.length);
        System.arraycopy(error, 0, head, 0, LAGS);
        Arrays.fill(head, LAGS, head.length, 0);
        longFft.realForward(sums);
        longFft.realForward(head);
        Fft.multiplyByConjugate(sums, head);
        longFft.realInverse(sums, true);
    }
}
