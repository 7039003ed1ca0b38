package dev.polyband.coding.internal.peaq;

import dev.polyband.Tapers;
import dev.polyband.coding.internal.Ear;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The ear model that starts from a filter bank, for one signal (2.2). */
final class FilterBankEar {
    static final int STEP = 192;
    static final Pitches PITCHES = new Pitches(EarFilters.CENTRES_HZ, STEP);

    private static final int COUNT = EarFilters.COUNT;
    private static final double SCALE = Math.sqrt(Ear.power(Pitches.FULL_SCALE_DB_SPL)) * 32_768 / 32_767;

    /** The two sections of the high-pass filter at 20 Hz (28). */
    private static final double[][] FEEDBACK = {{1.99517, -0.995174}, {1.99799, -0.997998}};

    /** The logarithm of the amplitude that reaches the next band, for a slope of 1 dB a Bark. */
    private static final double SLOPE_LOG = -Math.log(10)
            * (Ear.bark(EarFilters.CENTRES_HZ[COUNT - 1]) - Ear.bark(EarFilters.CENTRES_HZ[0]))
            / (20 * (COUNT - 1));

    private static final double DOWNWARD = Math.exp(31 * SLOPE_LOG);
    private static final double[] QUIET_SLOPES = PITCHES.map(hz -> 24 + 230 / hz);

    /** The new slope's share, as the standard's pseudocode has it; its text would make this the old one's. */
    private static final double NEW_SLOPE = Math.exp(-EarFilters.DECIMATION / (0.1 * Pitches.RATE_HZ));

    private static final double[] BACKWARD = IntStream.range(0, 12)
            .mapToDouble(i -> 0.9761 / 6 * Tapers.hann((i + 1) / 12.0))
            .toArray();
    private static final double[] POLES = PITCHES.poles(0.020, 0.004);

    /** The excitation before and after forward masking. */
    final double[] unsmeared = new double[COUNT];

    final double[] excitation = new double[COUNT];

    private final EarFilters filters = new EarFilters();
    private final double[][] highPass = new double[2][2];
    private final double[] samples = new double[EarFilters.DECIMATION];
    private final double[] upward = new double[COUNT];
    private final double[] real = new double[COUNT];
    private final double[] imag = new double[COUNT];

    /** What the filters' outputs so far add to the next pattern. */
    private final double[] next = new double[COUNT];

    /** Takes 192 samples. */
    void take(float[] audio) {
        for (int k = 0; k < COUNT; k++) {
            unsmeared[k] = next[k] + PITCHES.noise[k];
        }
        Arrays.fill(next, 0);
        int outputs = STEP / EarFilters.DECIMATION;
        for (int i = 0; i < outputs; i++) {
            rejectDc(audio, i * EarFilters.DECIMATION);
            filters.step(samples);
            spreadUp();
            double re = 0;
            double im = 0;
            for (int k = COUNT - 1; k >= 0; k--) {
                re = DOWNWARD * re + real[k];
                im = DOWNWARD * im + imag[k];
                double energy = re * re + im * im;
                unsmeared[k] += BACKWARD[outputs - 1 - i] * energy;
                next[k] += BACKWARD[2 * outputs - 1 - i] * energy;
            }
        }
        for (int k = 0; k < COUNT; k++) {
            excitation[k] = POLES[k] * excitation[k] + (1 - POLES[k]) * unsmeared[k];
        }
    }

    private void rejectDc(float[] audio, int offset) {
        for (int n = 0; n < samples.length; n++) {
            // The offset keeps silence from decaying into slow subnormal numbers.
            double x = SCALE * audio[offset + n];
            for (int s = 0; s < 2; s++) {
                double[] state = highPass[s];
                double y = x + state[0] + 1e-30;
                state[0] = FEEDBACK[s][0] * y - 2 * x + state[1];
                state[1] = FEEDBACK[s][1] * y + x;
                x = y;
            }
            samples[n] = x;
        }
    }

    /** Leaves each band with its own output, and what reaches it from below. */
    private void spreadUp() {
        double[] carriedReal = filters.real;
        double[] carriedImag = filters.imag;
        for (int k = 0; k < COUNT; k++) {
            double re = carriedReal[k];
            double im = carriedImag[k];
            double slope = Math.max(4, QUIET_SLOPES[k] - 2 / Math.log(10) * Math.log(re * re + im * im + 1e-20));
            upward[k] += NEW_SLOPE * (Math.exp(SLOPE_LOG * slope) - upward[k]);
            for (int j = 0; j < k; j++) {
                carriedReal[j] *= upward[j];
                carriedImag[j] *= upward[j];
                re += carriedReal[j];
                im += carriedImag[j];
            }
            real[k] = re;
            imag[k] = im;
        }
    }
}
