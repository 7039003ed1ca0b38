package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;

/**
 * Large banks from small ones. A good prototype is a smooth function of {@code (n − K/2)/M} that hardly depends on
 * {@code M}, while the optimiser's cost grows with the cube of the length.
 */
public final class Stretch {
    private static final int MOST_DIRECT_UNKNOWNS = 640;
    private static final int MODEL_UNKNOWNS = 384;
    private static final int FEWEST_MODEL_BANDS = 16;

    private Stretch() {}

    /** Returns the shape to optimise: the given one if that is affordable, otherwise a small one in proportion. */
    static Shape modelFor(Shape shape, double edge) {
        int unknowns = shape.symmetry().free();
        if (unknowns <= MOST_DIRECT_UNKNOWNS || shape.bands() <= FEWEST_MODEL_BANDS) {
            return shape;
        }
        int most = Math.max(FEWEST_MODEL_BANDS, (int) ((long) MODEL_UNKNOWNS * shape.bands() / unknowns)) & -2;
        Shape best = shape;
        double leastMismatch = Double.POSITIVE_INFINITY;
        for (int bands = most; 3 * bands >= 2 * most && edge * shape.bands() < bands; bands -= 2) {
            double ratio = (double) bands / shape.bands();
            // Even bands and an odd delay leave the optimiser the most freedom.
            double span = (shape.delay() + 1) * ratio;
            int delay = 2 * (int) Math.max(1, Math.round(span / 2)) - 1;
            double tail = (shape.length() - 1 - shape.delay()) * ratio;
            int length = delay + 1 + (int) Math.round(tail);
            double mismatch = (Math.abs(span - delay - 1) + Math.abs(tail - Math.round(tail))) / bands;
            if (mismatch < leastMismatch - 1e-9) {
                leastMismatch = mismatch;
                best = new Shape(bands, shape.oversampling(), length, delay);
            }
        }
        return best;
    }

    /** Resamples taps about the middle of their delay, by polynomials through the six nearest, and lines at the ends. */
    static double[] apply(double[] taps, Shape from, Shape to) {
        if (from.equals(to)) {
            return taps;
        }
        return to.symmetry().expand(resampled(taps, from, to));
    }

    /** The same for taps that need not be symmetric, whatever the delay. */
    static double[] resampled(double[] taps, Shape from, Shape to) {
        double ratio = (double) from.bands() / to.bands();
        return Vectors.of(
                to.length(),
                n -> Math.sqrt(ratio) * interpolate(taps, from.delay() / 2.0 + (n - to.delay() / 2.0) * ratio));
    }

    /** Returns the value at a place between the taps. */
    public static double interpolate(double[] taps, double place) {
        int points = place < 2 || place >= taps.length - 3 ? 2 : 6;
        int first = Math.max(0, Math.min(taps.length - points, (int) Math.floor(place) + 1 - points / 2));
        double sum = 0;
        for (int i = first; i < first + points; i++) {
            double term = taps[i];
            for (int j = first; j < first + points; j++) {
                term *= j == i ? 1 : (place - j) / (i - j);
            }
            sum += term;
        }
        return sum;
    }
}
