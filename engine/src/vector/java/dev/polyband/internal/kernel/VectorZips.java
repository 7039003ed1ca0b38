package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.ODD;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/** The kernels that move every other value, for counts that are whole vectors. */
final class VectorZips {
    private static final VectorMask<Float> UPPER = VectorMask.fromLong(SPECIES, -1L << (LANES / 2));
    private static final VectorShuffle<Float> EVENS = VectorShuffle.fromOp(SPECIES, lane -> 2 * lane % LANES);
    private static final VectorShuffle<Float> ODDS = VectorShuffle.fromOp(SPECIES, lane -> 2 * lane % LANES + 1);
    private static final VectorShuffle<Float> LOWER_TWICE = VectorShuffle.fromOp(SPECIES, lane -> lane / 2);
    private static final VectorShuffle<Float> UPPER_TWICE = VectorShuffle.fromOp(SPECIES, lane -> (LANES + lane) / 2);

    private VectorZips() {}

    static void unzip(float[] x, int at, float[] even, float[] odd, int to, int pairs) {
        for (int i = 0; i < pairs; i += LANES) {
            FloatVector a = fromArray(SPECIES, x, at + 2 * i);
            FloatVector b = fromArray(SPECIES, x, at + 2 * i + LANES);
            FloatVector odds = a.rearrange(ODDS).blend(b.rearrange(ODDS), UPPER);
            a.rearrange(EVENS).blend(b.rearrange(EVENS), UPPER).intoArray(even, to + i);
            odds.intoArray(odd, to + i);
        }
    }

    static void zip(float[] even, float[] odd, float[] y, int at, int pairs) {
        for (int i = 0; i < pairs; i += LANES) {
            FloatVector a = fromArray(SPECIES, even, i);
            FloatVector b = fromArray(SPECIES, odd, i);
            FloatVector upper = a.rearrange(UPPER_TWICE).blend(b.rearrange(UPPER_TWICE), ODD);
            a.rearrange(LOWER_TWICE).blend(b.rearrange(LOWER_TWICE), ODD).intoArray(y, at + 2 * i);
            upper.intoArray(y, at + 2 * i + LANES);
        }
    }

    static void swapOdd(float[] rows, int first, int second, int length) {
        for (int i = 0; i < length; i += LANES) {
            FloatVector a = fromArray(SPECIES, rows, first + i);
            FloatVector b = fromArray(SPECIES, rows, second + i);
            a.blend(b, ODD).intoArray(rows, first + i);
            b.blend(a, ODD).intoArray(rows, second + i);
        }
    }
}
