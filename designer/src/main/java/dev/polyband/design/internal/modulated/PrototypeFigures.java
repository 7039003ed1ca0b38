package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Fourier;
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
        Lowpass lowpass = new Lowpass(shape, taps);
        return new PrototypeFigures(
                lowpass.peakFrom(edge),
                lowpass.energyFrom(edge),
                lowpass.peakFrom(Math.min(0.9, 20.0 / shape.bands())),
                peaks[0],
                Vectors.maxAbs(Arrays.copyOfRange(peaks, 1, peaks.length)),
                -Vectors.db(Math.sqrt(noise)),
                lowpass.spurious(),
                Vectors.db(lowpass.peakFrom(0)),
                OuterBands.tiltDb(shape, taps));
    }
}
