package dev.polyband.effects.internal.hum;

import dev.polyband.Fft;
import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.voice.FineSpectrum;
import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * Measures how steady one channel's low frequencies are. It allocates nothing once it is made.
 *
 * <p>A line is the sound around a multiple of 10 Hz, sampled slowly. Each sample is weighted by the inverse of the power around
 * it, so the quietest moments decide: hum is there too, and a note is not. The steady share of a frequency is {@code
 * |Σ w·x·exp(−jωt)|² / (Σ w · Σ w·|x|²)}, which is 1 for a tone, and for noise one over the number of independent values.
 */
final class MainsLines {
    static final double LONG_SECONDS = 4;
    static final double SHORT_SECONDS = 1.2;
    static final double FILTER_SECONDS = 0.12;

    private static final double SPACING_HZ = 10;
    private static final double RATE_HZ = 25;

    /** The independent values in a second of a line, under both tapers. */
    private static final double VALUES_A_SECOND = 10;

    /** What lies further below the strongest line may be only its leakage. */
    private static final double LEAKAGE = 1e-4;

    /** The teeth of a comb differ in height, by about this factor. */
    private static final double COMB = 3;

    private static final int BINS = 256;

    final Window longWindow;
    final Window shortWindow;

    private final double rateHz;
    private final int lowest;
    private final FineSpectrum spectrum;

    /** By line, with the two parts in turn and the oldest first. */
    private final double[][] samples;

    private final double[] strongest;
    private final double[] powers;
    private final float[][] spectra;
    private final FloatFFT_1D fft = Fft.ofFloats(BINS);
    private final float[] bins = new float[2 * BINS];
    private int filled;

    MainsLines(double lowHz, double highHz, SubbandLayout layout) {
        rateHz = layout.frameRateHz() / framesASample(layout);
        lowest = (int) Math.round(lowHz / SPACING_HZ);
        int count = (int) Math.round(highHz / SPACING_HZ) - lowest + 1;
        spectrum = new FineSpectrum(
                layout.bands(), layout.frameRateHz(), lowest * SPACING_HZ, SPACING_HZ, count, FILTER_SECONDS);
        strongest = new double[(int) (LONG_SECONDS * rateHz)];
        powers = new double[strongest.length];
        samples = new double[count][2 * strongest.length];
        spectra = new float[count][BINS];
        longWindow = new Window(LONG_SECONDS);
        shortWindow = new Window(SHORT_SECONDS);
    }

    static int framesASample(SubbandLayout layout) {
        return (int) Math.max(1, Math.round(layout.frameRateHz() / RATE_HZ));
    }

    /** Returns how many of the lowest bands it reads. */
    int bandCount() {
        return spectrum.bandCount();
    }

    void listen(float[] real, float[] imag) {
        spectrum.add(real, imag);
    }

    /** Adds a sample to each line. */
    void sample() {
        spectrum.transform();
        double most = 0;
        for (int line = 0; line < samples.length; line++) {
            push(samples[line], spectrum.real[line]);
            push(samples[line], spectrum.imag[line]);
            most = Math.max(most, square(spectrum.real[line], spectrum.imag[line]));
        }
        push(strongest, most);
        filled = Math.min(filled + 1, strongest.length);
    }

    private static void push(double[] row, double value) {
        System.arraycopy(row, 1, row, 0, row.length - 1);
        row[row.length - 1] = value;
    }

    /** Brings one in every {@code parts} lines up to date, which spreads the work. */
    void judge(int part, int parts) {
        for (int line = part; line < samples.length; line += parts) {
            for (int i = 0; i < powers.length; i++) {
                powers[i] = square(samples[line][2 * i], samples[line][2 * i + 1]);
            }
            shortWindow.weigh(line);
            longWindow.weigh(line);
            double[] x = longWindow.weighted[line];
            for (int i = 0; i < bins.length; i++) {
                bins[i] = i < x.length ? (float) x[i] : 0;
            }
            fft.complexForward(bins);
            for (int i = 0; i < BINS; i++) {
                spectra[line][i] = bins[2 * i] * bins[2 * i] + bins[2 * i + 1] * bins[2 * i + 1];
            }
            discountComb(spectra[line]);
        }
    }

    /** A looped beat is steady at every multiple of its tempo, so a peak counts only as far as it tops the third highest. */
    private void discountComb(float[] shares) {
        float first = 0;
        float second = 0;
        float third = 0;
        for (int i = 0; i < BINS; i++) {
            if (shares[i] > third && shares[i] > shares[(i + 1) % BINS] && shares[i] >= shares[(i + BINS - 1) % BINS]) {
                third = Math.min(shares[i], second);
                second = Math.max(second, Math.min(shares[i], first));
                first = Math.max(first, shares[i]);
            }
        }
        float comb = (float) Math.max(0, COMB * (third - 2 / longWindow.values()));
        for (int i = 0; i < BINS; i++) {
            shares[i] -= comb;
        }
    }

    private static double square(double re, double im) {
        return re * re + im * im;
    }

    private int lineOf(double hz) {
        return Math.max(0, Math.min(samples.length - 1, (int) (hz / SPACING_HZ + 0.5) - lowest));
    }

    /** Returns the long window's steady share near a frequency, quickly. */
    double roughShare(double hz) {
        return spectra[lineOf(hz)][(int) (hz / rateHz * BINS + 0.5) % BINS];
    }

    /** Forgets all but the last seconds. */
    void keep(double seconds) {
        filled = Math.min(filled, (int) (seconds * rateHz));
    }

    void copy(MainsLines old) {
        spectrum.copy(old.spectrum);
        for (int line = 0; line < samples.length; line++) {
            System.arraycopy(old.samples[line], 0, samples[line], 0, samples[line].length);
        }
        System.arraycopy(old.strongest, 0, strongest, 0, strongest.length);
        filled = old.filled;
        judge(0, 1);
    }

    void reset() {
        filled = 0;
    }

    /** The latest samples of each line, weighted and scaled so that their transform's square is the steady share. */
    final class Window {
        private final int length;
        private final double[][] weighted;
        private final double[] meanPowers = new double[samples.length];

        Window(double seconds) {
            length = (int) (seconds * rateHz);
            weighted = new double[samples.length][2 * length];
        }

        double seconds() {
            return Math.min(filled, length) / rateHz;
        }

        /** Returns how many independent values of noise it holds. */
        double values() {
            return VALUES_A_SECOND * seconds();
        }

        private void weigh(int line) {
            double[] result = weighted[line];
            Arrays.fill(result, 0);
            int count = Math.min(filled, length);
            int start = powers.length - count;
            double weights = Double.MIN_NORMAL;
            double energy = 0;
            for (int i = 0; i < count; i++) {
                int at = start + i;
                int from = Math.max(start, at - 2);
                int to = Math.min(powers.length, at + 3);
                double around = 1e-100;
                for (int j = from; j < to; j++) {
                    around += powers[j] + LEAKAGE * strongest[j];
                }
                double weight = (i + 0.5) * (count - i - 0.5) * (to - from) / around;
                result[2 * i] = weight * samples[line][2 * at];
                result[2 * i + 1] = weight * samples[line][2 * at + 1];
                weights += weight;
                energy += weight * (powers[at] + LEAKAGE * strongest[at]);
            }
            meanPowers[line] = energy / weights;
            double scale = energy > 0 ? 1 / Math.sqrt(weights * energy) : 0;
            for (int i = 0; i < result.length; i++) {
                result[i] *= scale;
            }
        }

        /** Returns the power around a frequency in its quiet moments. */
        double power(double hz) {
            return meanPowers[lineOf(hz)];
        }

        double share(double hz) {
            double[] x = weighted[lineOf(hz)];
            double cos = Math.cos(2 * Math.PI * hz / rateHz);
            double sin = Math.sin(2 * Math.PI * hz / rateHz);
            double re = 0;
            double im = 0;
            for (int i = 0; i < x.length; i += 2) {
                double next = re * cos - im * sin + x[i];
                im = re * sin + im * cos + x[i + 1];
                re = next;
            }
            return Math.min(1, square(re, im));
        }
    }
}
