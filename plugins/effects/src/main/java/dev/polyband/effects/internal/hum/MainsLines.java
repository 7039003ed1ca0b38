package dev.polyband.effects.internal.hum;

import dev.polyband.Fft;
import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.FineSpectrum;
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

    /** The samples to each side that count for a sample's weight. */
    private static final int NEIGHBOURS = 2;

    final Window longWindow;
    final Window shortWindow;

    private final double rateHz;
    private final int lowest;
    private final FineSpectrum spectrum;

    /** The samples of a line that are kept. */
    private final int kept;

    // By line and sample. Each sample is stored twice, `kept` apart, so that those up to `end` lie in a row.
    private final float[][] real;
    private final float[][] imag;

    /** A sample's power, with what may be leakage. */
    private final double[][] powers;

    /** The inverse of the mean power of a sample and its {@link #NEIGHBOURS}. */
    private final double[][] quiets;

    /** The steady shares of the long window: {@link #BINS} of them for each line that {@link #isWatched}. */
    private final float[] shares;

    private final boolean[] isWatched;
    private final FloatFFT_1D fft = Fft.ofFloats(BINS);
    private final float[] bins = new float[2 * BINS];
    private int end;
    private int filled;

    MainsLines(double lowHz, double highHz, SubbandLayout layout) {
        rateHz = layout.frameRateHz() / framesASample(layout);
        lowest = (int) Math.round(lowHz / SPACING_HZ);
        int count = (int) Math.round(highHz / SPACING_HZ) - lowest + 1;
        spectrum = new FineSpectrum(
                layout.bands(), layout.frameRateHz(), lowest * SPACING_HZ, SPACING_HZ, count, FILTER_SECONDS);
        kept = (int) (LONG_SECONDS * rateHz);
        end = 2 * kept;
        real = new float[count][2 * kept];
        imag = new float[count][2 * kept];
        powers = new double[count][2 * kept];
        quiets = new double[count][2 * kept];
        shares = new float[count * BINS];
        isWatched = new boolean[count];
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

    /** Returns the samples of a line in a second. */
    double rateHz() {
        return rateHz;
    }

    void listen(float[] frameReal, float[] frameImag) {
        spectrum.add(frameReal, frameImag);
    }

    /** Adds a sample to each line. */
    void sample() {
        spectrum.transform();
        double most = 0;
        for (int line = 0; line < real.length; line++) {
            most = Math.max(most, square(spectrum.real[line], spectrum.imag[line]));
        }
        end = end == 2 * kept ? kept + 1 : end + 1;
        for (int line = 0; line < real.length; line++) {
            double power = square(spectrum.real[line], spectrum.imag[line]) + LEAKAGE * most;
            for (int at = end - 1; at >= 0; at -= kept) {
                real[line][at] = spectrum.real[line];
                imag[line][at] = spectrum.imag[line];
                powers[line][at] = power;
            }
            int settled = end - 1 - NEIGHBOURS;
            double quiet = quiet(powers[line], settled, 0);
            quiets[line][settled] = quiet;
            quiets[line][settled < kept ? settled + kept : settled - kept] = quiet;
        }
        fill(Math.min(filled + 1, kept));
    }

    private void fill(int samples) {
        filled = samples;
        Arrays.fill(longWindow.isWeighed, false);
        Arrays.fill(shortWindow.isWeighed, false);
    }

    /** Returns the inverse of the mean power around a sample, of those from {@code start} on. */
    private double quiet(double[] row, int at, int start) {
        int from = Math.max(start, at - NEIGHBOURS);
        int to = Math.min(end, at + NEIGHBOURS + 1);
        double around = 1e-100;
        for (int j = from; j < to; j++) {
            around += row[j];
        }
        return (to - from) / around;
    }

    /** Brings the rough shares of one in every {@code parts} lines up to date, which spreads the work. */
    void judge(int part, int parts) {
        for (int line = part; line < real.length; line += parts) {
            if (isWatched[line]) {
                transform(longWindow.weighted(line), line * BINS);
                discountComb(line * BINS);
            }
        }
    }

    private void transform(double[] x, int first) {
        for (int i = 0; i < x.length; i++) {
            bins[i] = (float) x[i];
        }
        Arrays.fill(bins, x.length, bins.length, 0);
        fft.complexForward(bins);
        for (int i = 0; i < BINS; i++) {
            shares[first + i] = bins[2 * i] * bins[2 * i] + bins[2 * i + 1] * bins[2 * i + 1];
        }
    }

    /** A looped beat is steady at every multiple of its tempo, so a peak counts only as far as it tops the third highest. */
    private void discountComb(int start) {
        float noise = (float) (2 / longWindow.values());
        float first = noise;
        float second = noise;
        float third = noise;
        for (int i = 0; i < BINS; i++) {
            float share = shares[start + i];
            if (share > third
                    && share > shares[start + (i + 1) % BINS]
                    && share >= shares[start + (i + BINS - 1) % BINS]) {
                third = Math.min(share, second);
                second = Math.max(second, Math.min(share, first));
                first = Math.max(first, share);
            }
        }
        float comb = third > noise ? (float) COMB * (third - noise) : 0;
        for (int i = start; i < start + BINS && comb > 0; i++) {
            shares[i] -= comb;
        }
    }

    private static double square(double re, double im) {
        return re * re + im * im;
    }

    private int lineOf(double hz) {
        return Math.max(0, Math.min(real.length - 1, (int) (hz / SPACING_HZ + 0.5) - lowest));
    }

    /** Has a frequency's share kept up to date, and returns its place, which is the same for every channel. */
    int watch(double hz) {
        isWatched[lineOf(hz)] = true;
        return lineOf(hz) * BINS + (int) (hz / rateHz * BINS + 0.5) % BINS;
    }

    /** Returns the long window's steady share near a frequency that is watched, quickly. */
    float roughShare(int place) {
        return shares[place];
    }

    /** Forgets all but the last seconds. */
    void keep(double seconds) {
        fill(Math.min(filled, (int) (seconds * rateHz)));
    }

    void copy(MainsLines old) {
        spectrum.copy(old.spectrum);
        for (int line = 0; line < real.length; line++) {
            System.arraycopy(old.real[line], 0, real[line], 0, 2 * kept);
            System.arraycopy(old.imag[line], 0, imag[line], 0, 2 * kept);
            System.arraycopy(old.powers[line], 0, powers[line], 0, 2 * kept);
            System.arraycopy(old.quiets[line], 0, quiets[line], 0, 2 * kept);
        }
        end = old.end;
        fill(old.filled);
        judge(0, 1);
    }

    void reset() {
        if (filled > 0) {
            fill(0);
        }
    }

    /** The latest samples of each line, weighted and scaled so that their transform's square is the steady share. */
    final class Window {
        private final int length;
        private final double[][] weighted;
        private final boolean[] isWeighed = new boolean[real.length];
        private final double[] meanPowers = new double[real.length];
        private final double[] weights = new double[kept];

        Window(double seconds) {
            length = (int) (seconds * rateHz);
            weighted = new double[real.length][2 * (length + length % 2)];
        }

        double seconds() {
            return Math.min(filled, length) / rateHz;
        }

        /** Returns how many independent values of noise it holds. */
        double values() {
            return VALUES_A_SECOND * seconds();
        }

        boolean isFull() {
            return filled >= length;
        }

        /** Weighs a line when it is first needed, which for most lines is seldom. */
        private double[] weighted(int line) {
            if (!isWeighed[line]) {
                isWeighed[line] = true;
                weigh(line);
            }
            return weighted[line];
        }

        private void weigh(int line) {
            int count = Math.min(filled, length);
            int start = end - count;
            double[] power = powers[line];
            System.arraycopy(quiets[line], start, weights, 0, count);
            for (int i = 0; i < Math.min(count, NEIGHBOURS); i++) {
                weights[i] = quiet(power, start + i, start);
                weights[count - 1 - i] = quiet(power, end - 1 - i, start);
            }
            double sum = Double.MIN_NORMAL;
            double energy = 0;
            double place = 0.5;
            for (int i = 0; i < count; i++, place++) {
                weights[i] *= place * (count - place);
                sum += weights[i];
                energy += weights[i] * power[start + i];
            }
            meanPowers[line] = energy / sum;
            double scale = energy > 0 ? 1 / Math.sqrt(sum * energy) : 0;
            double[] result = weighted[line];
            for (int i = 0; i < count; i++) {
                result[2 * i] = scale * weights[i] * real[line][start + i];
                result[2 * i + 1] = scale * weights[i] * imag[line][start + i];
            }
            Arrays.fill(result, 2 * count, result.length, 0);
        }

        /** Returns the power around a frequency in its quiet moments. */
        double power(double hz) {
            weighted(lineOf(hz));
            return meanPowers[lineOf(hz)];
        }

        /** Returns the steady share at a frequency, given the cosine and sine of its turn from one sample to the next. */
        double share(double hz, double cos, double sin) {
            double[] x = weighted(lineOf(hz));
            double twiceCos = cos * cos - sin * sin;
            double twiceSin = 2 * cos * sin;
            // Two sums, since in one each step would wait for the last.
            double evenRe = 0;
            double evenIm = 0;
            double oddRe = 0;
            double oddIm = 0;
            for (int i = 0; i < x.length; i += 4) {
                double next = evenRe * twiceCos + (x[i] - evenIm * twiceSin);
                evenIm = evenRe * twiceSin + (x[i + 1] + evenIm * twiceCos);
                evenRe = next;
                next = oddRe * twiceCos + (x[i + 2] - oddIm * twiceSin);
                oddIm = oddRe * twiceSin + (x[i + 3] + oddIm * twiceCos);
                oddRe = next;
            }
            return Math.min(1, square(evenRe * cos - evenIm * sin + oddRe, evenRe * sin + evenIm * cos + oddIm));
        }
    }
}
