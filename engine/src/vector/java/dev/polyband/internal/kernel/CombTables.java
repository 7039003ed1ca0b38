package dev.polyband.internal.kernel;

import java.util.stream.IntStream;

/** {@link Combs} in the order that the vector windows read them: vector by vector of a row, and some teeth a <em>step</em>. */
final class CombTables {
    final int vectors;
    final int steps;
    /** How many of the steps run backward. Their lanes hold the columns in reverse. */
    final int backwardSteps;
    /** For each vector: its first column, and then where each step starts reading. */
    final int[] offsets;
    /** A vector of taps for each tooth. Lanes past the end of a run have none, and the next run overwrites them. */
    final AlignedFloats taps;

    CombTables(Combs combs, int inStride, int lanes, int teethAStep) {
        int idle = Math.floorMod(-combs.teeth(), teethAStep);
        int teeth = combs.teeth() + idle;
        steps = combs.count() * teeth / teethAStep;
        backwardSteps = combs.backward() * teeth / teethAStep;
        int[] firsts = firstColumns(combs, lanes);
        vectors = firsts.length;
        offsets = new int[vectors * (1 + steps)];
        float[] table = new float[vectors * steps * teethAStep * lanes];
        int written = 0;
        int at = 0;
        for (int first : firsts) {
            offsets[written++] = first;
            int width = Math.min(lanes, combs.runEnd(first) - first);
            for (int comb = 0; comb < combs.count(); comb++) {
                boolean backward = comb < combs.backward();
                int start = combs.starts().applyAsInt(comb, first) - (backward ? lanes - 1 : 0);
                for (int tooth = -idle; tooth < combs.teeth(); tooth++, at += lanes) {
                    if (at % (teethAStep * lanes) == 0) {
                        offsets[written++] = start + tooth * combs.spacing() * inStride;
                    }
                    for (int i = 0; tooth >= 0 && i < width; i++) {
                        table[at + (backward ? lanes - 1 - i : i)] =
                                (float) combs.taps().at(comb * combs.teeth() + tooth, first + i);
                    }
                }
            }
        }
        taps = AlignedFloats.copyOf(table);
    }

    /** Where it can, the row's last vector overlaps the one before, so as not to spill. */
    private static int[] firstColumns(Combs combs, int lanes) {
        IntStream.Builder firsts = IntStream.builder();
        for (int column = 0; column < combs.columns(); column = Math.min(column + lanes, combs.runEnd(column))) {
            firsts.add(combs.fits(lanes) ? Math.min(column, combs.columns() - lanes) : column);
        }
        return firsts.build().toArray();
    }
}
