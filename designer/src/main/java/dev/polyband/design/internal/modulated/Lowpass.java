package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import java.util.Arrays;

/** A prototype's magnitude on a dense grid, relative to its gain at 0. Frequencies are fractions of π. */
final class Lowpass {
    private final Shape shape;
    private final double[] taps;
    private final double gain;
    /** From 0 to π, with every multiple of π/M on a bin. */
    final double[] magnitudes;

    private final int last;

    Lowpass(Shape shape, double[] taps) {
        this.shape = shape;
        this.taps = taps;
        gain = Math.max(Math.abs(Vectors.sum(taps)), Double.MIN_NORMAL);
        int size = Fourier.sizeFor(2 * shape.bands(), Math.min(256 * taps.length, 1 << 21));
        last = size / 2;
        magnitudes = Vectors.scaled(new Fourier(size).magnitudes(taps), 1 / gain);
    }

    static double relativeGain(double[] taps, double frequency) {
        return Math.sqrt(Fourier.power(Fourier.at(taps, Math.PI * frequency), 0)) / Math.abs(Vectors.sum(taps));
    }

    private double at(double frequency) {
        return relativeGain(taps, frequency);
    }

    /** Returns the magnitude at any bin, negative ones and those past π too. */
    double atBin(int bin) {
        int folded = Math.floorMod(bin, 2 * last);
        return magnitudes[Math.min(folded, 2 * last - folded)];
    }

    double peakFrom(double edge) {
        return Math.max(at(edge), Vectors.maxAbs(Arrays.copyOfRange(magnitudes, firstBin(edge), last + 1)));
    }

    /** Integrates the squared magnitude over radians, by Simpson's rule. */
    double energyFrom(double edge) {
        int first = firstBin(edge);
        first += (last - first) % 2;
        double start = (double) first / last;
        double sum = (start - edge) / 6 * (square(at(edge)) + 4 * square(at((edge + start) / 2)) + square(at(start)));
        for (int bin = first; bin < last; bin += 2) {
            sum += (square(magnitudes[bin]) + 4 * square(magnitudes[bin + 1]) + square(magnitudes[bin + 2]))
                    / (3 * last);
        }
        return Math.PI * sum;
    }

    /**
     * Returns what muting one band adds to the worst tone: the root-sum-square of the images that the band's filters let
     * through. A real band also passes the images of its negative-frequency half, which lie midway between the others.
     */
    double spurious() {
        int apart = shape.oversampling() == 1 ? last / shape.bands() : 2 * last / shape.decimation();
        double worst = 0;
        for (int offset = 0; offset < apart; offset++) {
            double strongest = 0;
            double others = 0;
            for (int bin = offset; bin < 2 * last; bin += apart) {
                others += square(Math.min(strongest, atBin(bin)));
                strongest = Math.max(strongest, atBin(bin));
            }
            worst = Math.max(worst, strongest * Math.sqrt(others));
        }
        return worst * gain * gain / shape.bands();
    }

    private int firstBin(double edge) {
        return (int) Math.ceil(edge * last);
    }

    private static double square(double x) {
        return x * x;
    }
}
