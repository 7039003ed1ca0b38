package dev.polyband.coding.internal.peaq;

import dev.polyband.Fft;
import dev.polyband.Tapers;
import dev.polyband.coding.internal.Ear;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** The spectrum of one signal's latest 2048 samples, at the level of playback (2.1.2 to 2.1.4). */
final class Lines {
    static final int HOP = 1024;
    static final int SIZE = 2 * HOP;
    static final double LINE_HZ = Pitches.RATE_HZ / SIZE;

    /** The lines up to 18 kHz, where the last band ends. */
    static final int HEARD = 769;

    private static final double[] WINDOW = window();
    private static final double[] EAR = IntStream.range(0, HEARD)
            .mapToDouble(k -> k == 0 ? 0 : Ear.power(Ear.gainDb(k * LINE_HZ)))
            .toArray();

    final double[] powers = new double[HOP];

    /** The powers behind the outer and middle ear. */
    final double[] weighted = new double[HEARD];

    private final DoubleFFT_1D fft = Fft.ofDoubles(SIZE);
    private final double[] work = new double[SIZE];

    /** A Hann window, scaled so that the highest line of a full-scale sine of 1019.5 Hz has the level of playback. */
    private static double[] window() {
        double[] window = new double[SIZE];
        double offset = 2 * Math.PI * (1019.5 / LINE_HZ - Math.rint(1019.5 / LINE_HZ)) / SIZE;
        double peak = 0;
        for (int n = 0; n < SIZE; n++) {
            window[n] = Tapers.hann(n / (SIZE - 1.0));
            peak += window[n] * Math.cos(offset * (n - (SIZE - 1) / 2.0)) / 2;
        }
        double scale = Math.sqrt(Ear.power(Pitches.FULL_SCALE_DB_SPL)) / peak;
        for (int n = 0; n < SIZE; n++) {
            window[n] *= scale;
        }
        return window;
    }

    void take(float[] frame) {
        for (int n = 0; n < SIZE; n++) {
            work[n] = WINDOW[n] * frame[n];
        }
        fft.realForward(work);
        work[1] = 0;
        for (int k = 0; k < HOP; k++) {
            powers[k] = work[2 * k] * work[2 * k] + work[2 * k + 1] * work[2 * k + 1];
        }
        for (int k = 0; k < HEARD; k++) {
            weighted[k] = EAR[k] * powers[k];
        }
    }

    /** Returns the count of lines up to the last one below {@code end} that reaches a power. */
    int reach(int end, double power) {
        int count = end;
        while (count > 0 && powers[count - 1] < power) {
            count--;
        }
        return count;
    }
}
