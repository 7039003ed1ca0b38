package dev.polyband.coding.internal.peaq;

import dev.polyband.coding.internal.Ear;
import java.util.stream.IntStream;

/**
 * The 40 complex filters of the advanced version, with the outer and middle ear (2.2.5, 2.2.6).
 *
 * <p>A filter is a carrier {@code w} under a Hann window of {@code N} taps, and so the sum of three plain carriers, {@code 2π/N}
 * apart. The sum of a carrier over a window is the difference of one resonator's outputs at the window's two ends. Each
 * resonator is {@code s[t] = x[t] + 2·cos(w)·s[t−1] − s[t−2]}, whose complex output is {@code s[t] − exp(−jw)·s[t−1]}.
 */
final class EarFilters {
    static final int COUNT = 40;
    static final int DECIMATION = 32;

    /** Table 8. */
    static final double[] CENTRES_HZ = {
        50.00, 116.19, 183.57, 252.82, 324.64, 399.79, 479.01, 563.11, 652.97, 749.48, 853.65, 966.52, 1089.25, 1223.10,
        1369.43, 1529.73, 1705.64, 1898.95, 2111.64, 2345.88, 2604.05, 2888.79, 3203.01, 3549.90, 3933.02, 4356.27,
        4823.97, 5340.88, 5912.30, 6544.03, 7242.54, 8014.95, 8869.13, 9813.82, 10858.63, 12014.24, 13292.44, 14706.26,
        16270.13, 18000.02
    };

    static final int[] TAPS = {
        1456, 1438, 1406, 1362, 1308, 1244, 1176, 1104, 1030, 956, 884, 814, 748, 686, 626, 570, 520, 472, 430, 390,
        354, 320, 290, 262, 238, 214, 194, 176, 158, 144, 130, 118, 106, 96, 86, 78, 70, 64, 58, 52
    };

    /** More outputs than the longest filter spans. */
    private static final int PENDING = 64;

    /** The outputs at the first sample of the latest step. */
    final double[] real = new double[COUNT];

    final double[] imag = new double[COUNT];

    private final double[] twiceCos = new double[3 * COUNT];
    private final double[] sin = new double[3 * COUNT];

    /** By end: {@code 2k} is the newer end of filter {@code k}, and {@code 2k + 1} the older. */
    private final int[] delays = new int[2 * COUNT];

    private final double[] weightsReal = new double[2 * COUNT];
    private final double[] weightsImag = new double[2 * COUNT];

    /** For each sample of a step, the ends that fall on it. */
    private final int[][] due = new int[DECIMATION][];

    private final double[][] pendingReal = new double[PENDING][COUNT];
    private final double[][] pendingImag = new double[PENDING][COUNT];
    private double[] latest = new double[3 * COUNT];
    private double[] before = new double[3 * COUNT];
    private int slot;

    EarFilters() {
        for (int k = 0; k < COUNT; k++) {
            double carrier = 2 * Math.PI * CENTRES_HZ[k] / Pitches.RATE_HZ;
            for (int i = 0; i < 3; i++) {
                double own = carrier + (i - 1) * 2 * Math.PI / TAPS[k];
                twiceCos[3 * k + i] = 2 * Math.cos(own);
                sin[3 * k + i] = Math.sin(own);
            }
            double gain = Math.sqrt(Ear.power(Ear.gainDb(CENTRES_HZ[k]))) / TAPS[k];
            delays[2 * k] = 1 + (TAPS[0] - TAPS[k]) / 2;
            delays[2 * k + 1] = delays[2 * k] + TAPS[k];
            weightsReal[2 * k] = gain * Math.cos(carrier * TAPS[k] / 2);
            weightsReal[2 * k + 1] = -weightsReal[2 * k];
            weightsImag[2 * k] = -gain * Math.sin(carrier * TAPS[k] / 2);
            weightsImag[2 * k + 1] = weightsImag[2 * k];
        }
        for (int n = 0; n < DECIMATION; n++) {
            int phase = n;
            due[n] = IntStream.range(0, 2 * COUNT)
                    .filter(end -> (phase + delays[end]) % DECIMATION == 0)
                    .toArray();
        }
    }

    /** Takes 32 samples. */
    void step(double[] samples) {
        for (int k = 0; k < COUNT; k++) {
            real[k] = pendingReal[slot][k];
            imag[k] = pendingImag[slot][k];
            pendingReal[slot][k] = 0;
            pendingImag[slot][k] = 0;
        }
        for (int n = 0; n < DECIMATION; n++) {
            double[] next = before;
            resonate(samples[n], twiceCos, latest, next);
            before = latest;
            latest = next;
            for (int end : due[n]) {
                collect(end, (slot + (n + delays[end]) / DECIMATION) % PENDING);
            }
        }
        slot = (slot + 1) % PENDING;
    }

    private static void resonate(double x, double[] twiceCos, double[] latest, double[] next) {
        for (int i = 0; i < next.length; i++) {
            next[i] = x + twiceCos[i] * latest[i] - next[i];
        }
    }

    private void collect(int end, int target) {
        int k = end / 2;
        double re = 0;
        double im = 0;
        for (int i = 3 * k; i < 3 * k + 3; i++) {
            double share = i == 3 * k + 1 ? 2 : -1;
            re += share * (latest[i] - 0.5 * twiceCos[i] * before[i]);
            im += share * sin[i] * before[i];
        }
        pendingReal[target][k] += weightsReal[end] * re - weightsImag[end] * im;
        pendingImag[target][k] += weightsReal[end] * im + weightsImag[end] * re;
    }
}
