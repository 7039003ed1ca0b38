package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Magnitudes;
import dev.polyband.design.internal.Vectors;
import java.util.Arrays;

/**
 * The quality of a modulated bank, measured from its prototype in double. docs/designer.md defines each figure.
 * Those not in dB are amplitudes.
 */
public record PrototypeFigures(
        double stopbandPeak,
        double stopbandEnergy,
        double farPeak,
        double distortion,
        double alias,
        double snrDb,
        double spurious,
        double overshootDb,
        double tiltDb) {

    /** Measures taps; {@code edge} is a fraction of π. */
    public static PrototypeFigures of(Shape shape, double[] taps, double edge) {
        Transfer transfer = new Transfer(shape);
        double[][] errors = transfer.errors(taps, transfer.distinct());
        Fourier fourier = new Fourier(Fourier.sizeFor(2, 256 * transfer.terms));
        double[] peaks = Vectors.of(errors.length, l -> Vectors.maxAbs(fourier.magnitudes(errors[l])));
        double noise = 0;
        for (int l = 0; l < errors.length; l++) {
            noise += transfer.multiplicity(l) * Vectors.dot(errors[l], errors[l]);
        }
        Magnitudes lowpass = response(shape, taps);
        return new PrototypeFigures(
                lowpass.peak(edge, 1),
                lowpass.energyFrom(edge),
                lowpass.peak(Math.min(0.9, 20.0 / shape.bands()), 1),
                peaks[0],
                Vectors.maxAbs(Arrays.copyOfRange(peaks, 1, peaks.length)),
                -Vectors.db(Math.sqrt(noise)),
                spurious(shape, lowpass) * Math.pow(Vectors.sum(taps), 2) / shape.bands(),
                Vectors.db(Vectors.maxAbs(lowpass.gains)),
                shape.tiltDb(taps));
    }

    /** Returns a prototype's gain relative to that at 0, with every multiple of π/M on a bin. */
    static Magnitudes response(Shape shape, double[] taps) {
        double gain = Math.max(Math.abs(Vectors.sum(taps)), Double.MIN_NORMAL);
        int size = Fourier.sizeFor(4 * shape.bands(), Math.min(256 * taps.length, 1 << 21));
        return new Magnitudes(Vectors.scaled(taps, 1 / gain), size);
    }

    /**
     * Returns what muting one band adds to the worst tone: the root-sum-square of the images that the band's filters let
     * through. A real band also passes the images of its negative-frequency half, which lie midway between the others.
     */
    private static double spurious(Shape shape, Magnitudes lowpass) {
        int size = 2 * lowpass.last;
        int apart = shape.oversampling() == 1 ? lowpass.last / shape.bands() : size / shape.decimation();
        double worst = 0;
        for (int offset = 0; offset < apart; offset++) {
            double strongest = 0;
            double others = 0;
            for (int bin = offset; bin < size; bin += apart) {
                double gain = lowpass.gains[Math.min(bin, size - bin)];
                others += Math.pow(Math.min(strongest, gain), 2);
                strongest = Math.max(strongest, gain);
            }
            worst = Math.max(worst, strongest * Math.sqrt(others));
        }
        return worst;
    }
}
