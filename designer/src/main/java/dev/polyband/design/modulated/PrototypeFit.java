package dev.polyband.design.modulated;

import dev.polyband.design.DesignException;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.Shape;
import dev.polyband.design.internal.modulated.Transfer;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.modulated.ModulatedBank;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works out what an outside prototype was made for. */
final class PrototypeFit {
    /** A stated band count this far from the cutoff's is a mistake, not a poor design. */
    private static final double MOST_MISMATCH = 1.5;

    private static final int LONGEST_SIGNED_BLOCK = 2048;

    private PrototypeFit() {}

    /**
     * Standards print their windows with every other block of {@code 2M} taps negated. Of all such patterns, and none,
     * this undoes the one that leaves the smoothest filter.
     */
    static double[] withoutBlockSigns(double[] taps) {
        int best = taps.length;
        double leastChange = 0;
        for (int block = 4; block <= Math.min(taps.length / 2, LONGEST_SIGNED_BLOCK); block += 2) {
            double change = 0; // In the sum of squared differences, which only the joints affect.
            for (int joint = block; joint < taps.length; joint += block) {
                change += taps[joint - 1] * taps[joint];
            }
            if (change < leastChange) {
                leastChange = change;
                best = block;
            }
        }
        int block = best;
        double[] flipped = Vectors.of(taps.length, n -> n / block % 2 == 0 ? taps[n] : -taps[n]);
        // Any filter may happen to change sign at such joints. Only a signed window turns into a lowpass filter.
        double gain = Math.abs(Vectors.sum(flipped));
        return gain > 2 * Math.abs(Vectors.sum(taps))
                        && gain > 0.3 * Arrays.stream(taps).map(Math::abs).sum()
                ? flipped
                : taps;
    }

    /** Returns the stated band count if it is plausible, or else the one whose crossover is the half-power point. */
    static int bandCount(double[] taps, @Nullable Integer stated) {
        double[] magnitudes = new Fourier(Fourier.sizeFor(2, Math.max(1 << 12, 8 * taps.length))).magnitudes(taps);
        double half = magnitudes[0] / Math.sqrt(2);
        int bin = 1;
        while (bin < magnitudes.length && magnitudes[bin] > half) {
            bin++;
        }
        if (bin == magnitudes.length || magnitudes[0] < Vectors.maxAbs(magnitudes) / 8) {
            throw new DesignException(
                    "the taps are not a lowpass filter; give the bank's prototype, not one of its bands");
        }
        double crossing = bin - (half - magnitudes[bin]) / (magnitudes[bin - 1] - magnitudes[bin]);
        double natural = (magnitudes.length - 1) / (2 * crossing);
        int bands = stated == null ? bestNear(taps, natural) : stated;
        if (Math.max(bands / natural, natural / bands) > MOST_MISMATCH) {
            throw new DesignException(
                    "the prototype's cutoff suits a band count of about " + Math.round(natural) + ", not " + bands);
        }
        return bands;
    }

    /** Overshoot moves the half-power point, so the neighbouring counts get a trial too. */
    private static int bestNear(double[] taps, double natural) {
        double[] twice = Polynomials.multiply(taps, taps);
        return IntStream.rangeClosed(
                        (int) Math.max(2, 0.9 * natural), (int) Math.min(ModulatedBank.MAX_BANDS, 1.5 * natural + 1))
                .boxed()
                .map(bands -> Map.entry(bands, error(taps, twice, bands)))
                .min(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElseThrow(() -> new DesignException("the prototype's cutoff suits no band count from 2 to 4096"));
    }

    /** Returns the distortion, plus the aliasing that the main tap's unevenness over the phases causes. */
    private static double error(double[] taps, double[] twice, int bands) {
        int delay = bestDelay(twice, bands);
        double[] phases = new double[bands];
        for (int n = Math.max(0, delay - taps.length + 1); n <= delay && n < taps.length; n++) {
            phases[n % bands] += taps[n] * taps[delay - n];
        }
        double mean = Vectors.sum(phases) / bands;
        double[] unevenness = Vectors.of(bands, phase -> phases[phase] / mean - 1);
        return distortion(twice, bands, delay) + Vectors.dot(unevenness, unevenness) / bands;
    }

    /** Returns the delay with the least distortion, from both prototypes in series: twice the centre, if they are symmetric. */
    static int bestDelay(double[] twice, int bands) {
        int peak = Polynomials.peak(twice);
        int best = peak;
        double least = distortion(twice, bands, peak);
        for (int delay = Math.max(0, peak - bands); delay < Math.min(twice.length, peak + bands); delay++) {
            double distortion = distortion(twice, bands, delay);
            if (twice[delay] > twice[peak] / 2 && distortion < least - 1e-20) {
                least = distortion;
                best = delay;
            }
        }
        return best;
    }

    /** Returns the energy of the echoes in {@code T_0}, relative to its main tap. */
    private static double distortion(double[] twice, int bands, int delay) {
        double echoes = 0;
        for (int n = delay % (2 * bands); n < twice.length; n += 2 * bands) {
            echoes += n == delay ? 0 : twice[n] * twice[n];
        }
        return echoes / (twice[delay] * twice[delay]);
    }

    /** Returns the taps at unit gain, with a positive sum. */
    static double[] normalized(Shape shape, double[] taps) {
        double[] scaled = new Transfer(shape).normalized(taps);
        if (!(Vectors.maxAbs(scaled) < 1e6)) {
            throw new DesignException("the prototype passes nothing at a delay of " + shape.delay()
                    + "; leave the delay out to have it found");
        }
        return scaled;
    }
}
