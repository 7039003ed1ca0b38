package dev.polyband.coding.internal.signal;

import dev.polyband.Fft;
import dev.polyband.Tapers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The delay and the gain from one signal to another that is roughly in line with it, from their mean cross-spectrum. Each
 * frequency counts by how well the two agree there (Hannan and Thomson's weights), so that what a codec has cut off or replaced by
 * noise biases neither figure.
 */
final class Transfer {
    private static final int LONGEST_FRAME = 4096;

    /** Of all channels. A long signal is sampled evenly. */
    private static final int MOST_FRAMES = 2048;

    /** No frequency counts for more than at this ratio of signal to noise. */
    private static final double BEST_RATIO = 1000;

    /** A fixed gain is further from 1 than this, which is 0.1 dB. */
    private static final double LEAST_GAIN = 0.0115;

    /** In samples, by which the second signal is late. */
    final double delay;

    /** Negative if the second signal is inverted. */
    final double gain;

    /** For each channel, whether it is clearly of the other sign than {@link #gain}. */
    final boolean[] opposed;

    private final int size;
    private final DoubleFFT_1D fft;

    /** By channel: packed as a real transform's output is, and for the powers, by bin. */
    private final double[][] cross;

    private final double[][] firstPowers;
    private final double[][] secondPowers;

    private int frames;

    /** The two are of one length. {@code reach} limits the whole samples of the delay. */
    Transfer(Signal first, Signal second, int reach) throws IOException {
        size = (int) Math.max(16, Math.min(LONGEST_FRAME, Long.highestOneBit(first.frames / 8)));
        fft = Fft.ofDoubles(size);
        cross = new double[first.channels][size];
        firstPowers = new double[first.channels][size / 2];
        secondPowers = new double[first.channels][size / 2];
        gather(first, second);
        double[][] weighted =
                IntStream.range(0, cross.length).mapToObj(this::weighted).toArray(double[][]::new);
        int whole = peak(weighted, Math.min(reach, size / 8));
        double[] signs = Arrays.stream(weighted)
                .mapToDouble(own -> Math.signum(along(own, whole, 0)))
                .toArray();
        double[] all = new double[size];
        for (int c = 0; c < cross.length; c++) {
            for (int k = 0; k < size; k++) {
                all[k] += signs[c] * weighted[c][k];
            }
        }
        delay = refine(all, whole);
        double[] products = new double[cross.length];
        double power = agreeing(products, 0.5);
        power = power > 0 ? power : agreeing(products, 0);
        double total = Arrays.stream(products).map(Math::abs).sum();
        double sign = Arrays.stream(products).sum() < -0.2 * total ? -1 : 1;
        gain = power > 0 ? sign * total / power : 0;
        opposed = new boolean[cross.length];
        for (int c = 0; c < cross.length; c++) {
            double scale = Arrays.stream(firstPowers[c]).sum()
                    * Arrays.stream(secondPowers[c]).sum();
            opposed[c] = sign * products[c] < -0.5 * Math.sqrt(scale);
        }
    }

    private void gather(Signal first, Signal second) throws IOException {
        double[] window = IntStream.range(0, size)
                .mapToDouble(n -> Tapers.hann((n + 0.5) / size))
                .toArray();
        float[][] x = new float[first.channels][size];
        float[][] y = new float[first.channels][size];
        double[] a = new double[size];
        double[] b = new double[size];
        long hop = Math.max(size / 2, first.frames / Math.max(16, MOST_FRAMES / first.channels));
        double[] energies = new double[(int) ((first.frames + 2 * hop - 1) / hop)];
        for (int i = 0; i < energies.length; i++) {
            first.read(i * hop - size / 2, x, 0, size);
            energies[i] = Signal.dot(x, x);
        }
        double[] sorted = Arrays.stream(energies).sorted().toArray();
        double usual = Math.max(sorted[sorted.length / 2], 1e-4 * sorted[sorted.length - 1]) + Double.MIN_NORMAL;
        for (; frames < energies.length; frames++) {
            first.read(frames * hop - size / 2, x, 0, size);
            second.read(frames * hop - size / 2, y, 0, size);
            // A loud frame counts as a usual one, so that one attack does not stand for the whole sound.
            double scale = Math.sqrt(usual / Math.max(usual, energies[frames]));
            for (int c = 0; c < x.length; c++) {
                for (int n = 0; n < size; n++) {
                    a[n] = scale * window[n] * x[c][n];
                    b[n] = scale * window[n] * y[c][n];
                }
                fft.realForward(a);
                fft.realForward(b);
                // The two lowest bins hold any constant offset.
                for (int k = 4; k < size; k += 2) {
                    firstPowers[c][k / 2] += a[k] * a[k] + a[k + 1] * a[k + 1];
                    secondPowers[c][k / 2] += b[k] * b[k] + b[k + 1] * b[k + 1];
                    cross[c][k] += b[k] * a[k] + b[k + 1] * a[k + 1];
                    cross[c][k + 1] += b[k + 1] * a[k] - b[k] * a[k + 1];
                }
            }
        }
    }

    /**
     * Returns the size of the gain that the best-kept frequencies have in common, as a weighted median. Rounding alone lowers a gain
     * by about twice the noise's share of the power, and so a gain that is not further from 1 counts as 1.
     */
    double fixedGain() {
        record Bin(double gain, double weight) {}
        List<Bin> bins = new ArrayList<>();
        double total = 0;
        double noise = 0;
        for (int c = 0; c < cross.length; c++) {
            double[] weighted = weighted(c);
            for (int k = 2; k < size / 2; k++) {
                double weight = Math.pow(weighted[2 * k], 2) + Math.pow(weighted[2 * k + 1], 2);
                if (weight > 0) {
                    bins.add(new Bin(Math.hypot(cross[c][2 * k], cross[c][2 * k + 1]) / firstPowers[c][k], weight));
                    total += weight;
                    noise += weight * (1 - coherence(c, k));
                }
            }
        }
        bins.sort(Comparator.comparingDouble(Bin::gain));
        double below = 0;
        for (Bin bin : bins) {
            below += bin.weight;
            if (below >= total / 2) {
                return Math.abs(1 - bin.gain) > Math.max(LEAST_GAIN, 2.5 * noise / total) ? bin.gain : 1;
            }
        }
        return 1;
    }

    /** Tells whether the two are in phase at so many frequencies that no other lag can be right, as it could for a steady tone. */
    boolean isPlainlyInLine() {
        double inPhase = 0;
        double all = 0;
        for (int c = 0; c < cross.length; c++) {
            for (int k = 2; k < size / 2; k++) {
                double coherence = coherence(c, k);
                inPhase += coherence > 0
                        ? coherence * cross[c][2 * k] / Math.hypot(cross[c][2 * k], cross[c][2 * k + 1])
                        : 0;
                all += coherence;
            }
        }
        return inPhase > 0.9 * all && all > 0.1 * cross.length * size / 2;
    }

    /** Returns what one signal tells of the other, in nats for each bin of a frame. Every frequency counts, however quiet. */
    double information() {
        double sum = 0;
        for (int c = 0; c < cross.length; c++) {
            for (int k = 2; k < size / 2; k++) {
                sum -= Math.log(1 - coherence(c, k) * (1 - 1 / BEST_RATIO));
            }
        }
        return 2 * sum / size / cross.length;
    }

    /** Returns the share of the second signal's power that the first explains in a bin, less what chance would give. */
    private double coherence(int channel, int bin) {
        double product = firstPowers[channel][bin] * secondPowers[channel][bin];
        double shared = Math.pow(cross[channel][2 * bin], 2) + Math.pow(cross[channel][2 * bin + 1], 2);
        double chance = Math.min(0.5, 3.0 / frames);
        return product > 0 ? Math.max(0, Math.min(1, (shared / product - chance) / (1 - chance))) : 0;
    }

    /** Returns a channel's cross-spectrum with the weights for magnitudes. Bins that hold only leakage count for little. */
    private double[] weighted(int channel) {
        double floor = 1e-6 * Arrays.stream(firstPowers[channel]).max().orElseThrow();
        double[] weighted = new double[size];
        for (int k = 2; k < size / 2; k++) {
            double coherence = coherence(channel, k);
            if (coherence > 0) {
                double weight = coherence
                        / (1 - coherence + 1 / BEST_RATIO)
                        * Math.min(1, firstPowers[channel][k] / floor)
                        / Math.hypot(cross[channel][2 * k], cross[channel][2 * k + 1]);
                weighted[2 * k] = weight * cross[channel][2 * k];
                weighted[2 * k + 1] = weight * cross[channel][2 * k + 1];
            }
        }
        return weighted;
    }

    /** Returns the whole lag of the highest peak of either sign. It stays at 0 unless another is clearly higher. */
    private int peak(double[][] weighted, int reach) {
        double[] heights = new double[size];
        for (double[] own : weighted) {
            double[] correlation = own.clone();
            fft.realInverse(correlation, true);
            Arrays.setAll(heights, n -> heights[n] + Math.abs(correlation[n]));
        }
        int best = 0;
        for (int lag = -reach; lag <= reach; lag++) {
            best = heights[lag & size - 1] > heights[best & size - 1] ? lag : best;
        }
        return heights[best & size - 1] > 1.1 * heights[0] ? best : 0;
    }

    /** Returns a spectrum's correlation at any lag, or a derivative of it. */
    private double along(double[] spectrum, double lag, int derivative) {
        double sum = 0;
        for (int k = 1; k < size / 2; k++) {
            double frequency = 2 * Math.PI * k / size;
            double phase = frequency * lag + derivative * Math.PI / 2;
            sum += Math.pow(frequency, derivative)
                    * (spectrum[2 * k] * Math.cos(phase) - spectrum[2 * k + 1] * Math.sin(phase));
        }
        return sum;
    }

    /** Climbs to the top of a peak by Newton's method. */
    private double refine(double[] spectrum, int whole) {
        double lag = whole;
        for (int round = 0; round < 40; round++) {
            double slope = along(spectrum, lag, 1);
            double bend = along(spectrum, lag, 2);
            double step = bend < 0 ? -slope / bend : Math.signum(slope);
            lag += Math.max(-0.4, Math.min(0.4, step));
            if (Math.abs(step) < 1e-7) {
                break;
            }
        }
        return lag;
    }

    /** Sums each channel's products at the delay over the bins of some coherence, and returns the first signal's power there. */
    private double agreeing(double[] products, double leastCoherence) {
        double power = 0;
        for (int c = 0; c < cross.length; c++) {
            double[] kept = new double[size];
            for (int k = 2; k < size / 2; k++) {
                if (coherence(c, k) >= leastCoherence) {
                    kept[2 * k] = cross[c][2 * k];
                    kept[2 * k + 1] = cross[c][2 * k + 1];
                    power += firstPowers[c][k];
                }
            }
            products[c] = along(kept, delay, 0);
        }
        return power;
    }
}
