package dev.polyband.formats.internal.flac;

import java.util.Arrays;

/** The arrays that encoding needs for blocks of one length. Making them anew for each block would keep the collector busy. */
final class Workspace {
    final long[] mid;
    final long[] side;

    /** A taper over the outer quarters of a block. */
    final double[] window;

    /** The samples under the window, after {@link Predictor#MOST_ORDER} zeros. */
    final double[] tapered;

    final long[] fittedErrors;
    final long[] fixedErrors;

    Workspace(int length) {
        mid = new long[length];
        side = new long[length];
        window = new double[length];
        Arrays.setAll(
                window,
                n -> Math.pow(
                        Math.sin(Math.PI / 2 * Math.min(1, 4 * Math.min(n + 0.5, length - n - 0.5) / length)), 2));
        tapered = new double[Predictor.MOST_ORDER + length];
        fittedErrors = new long[length];
        fixedErrors = new long[length];
    }
}
