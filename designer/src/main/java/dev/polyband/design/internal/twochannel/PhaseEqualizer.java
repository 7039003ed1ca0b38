package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;

/**
 * The allpass filter that straightens the phase of a half-band pair's round trip.
 *
 * <p>With {@code C} the product of all the denominators, the round trip is a delay times {@code C(1/z)/C(z)}. Its phase error is
 * twice the phase of {@code C}, whose mean square is, to first order, the energy of all taps of {@code C} but the first. The
 * linear predictor of the pair's own denominator minimises that, and is always stable.
 */
public final class PhaseEqualizer {
    public static final int HIGHEST_ORDER = 1024;

    private PhaseEqualizer() {}

    /** Returns the bank with the shortest equaliser that keeps the distortion within a limit, or else with the given order. */
    public static TwoChannelBank design(double[][] sections, double distortion, int highestOrder) {
        double[] poles = Arrays.stream(sections)
                .flatMapToDouble(Arrays::stream)
                .mapToObj(a -> new double[] {1, a})
                .reduce(new double[] {1}, Polynomials::multiply);
        double[] correlation = Polynomials.multiply(poles, Polynomials.reverse(poles));
        int centre = poles.length - 1;
        double[] predictor = {1};
        double error = correlation[centre];
        Fourier fourier = new Fourier(1 << 14);
        for (int order = 1;
                order <= highestOrder && phaseError(fourier, poles, predictor) > 0.99 * distortion;
                order++) {
            double sum = 0;
            for (int lag = 1; lag <= Math.min(order, centre); lag++) {
                sum += predictor[order - lag] * correlation[centre + lag];
            }
            double reflection = -sum / error; // Levinson's recursion.
            predictor = Polynomials.add(
                    predictor, Polynomials.stretch(Vectors.scaled(Polynomials.reverse(predictor), reflection), 1, 1));
            error *= 1 - reflection * reflection;
        }
        return TwoChannelBank.allpassEqualized(sections[0], sections[1], predictor);
    }

    private static double phaseError(Fourier fourier, double[] poles, double[] predictor) {
        double[] c = fourier.forward(Polynomials.multiply(poles, predictor));
        return 2 * Vectors.maxAbs(Vectors.of(c.length / 2, k -> c[2 * k + 1] / Math.sqrt(Fourier.power(c, k))));
    }
}
