package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;

/** {@link Kernels#convolvePair} on vectors, whose lanes run along time. Every output is summed by the same code. */
final class VectorPairs {
    private VectorPairs() {}

    static void convolve(float[] taps, float[] a, int aAt, float[] b, int bAt, float[] outA, float[] outB, int count) {
        for (int i = 0; i < count; i += 2 * LANES) {
            twoVectors(taps, a, aAt + i, b, bAt + i, outA, outB, i);
        }
    }

    private static void twoVectors(
            float[] taps, float[] a, int aAt, float[] b, int bAt, float[] outA, float[] outB, int to) {
        FloatVector a0 = FloatVector.zero(SPECIES);
        FloatVector a1 = a0;
        FloatVector b0 = a0;
        FloatVector b1 = a0;
        for (int lag = 0; lag < taps.length >> 2; lag++) {
            FloatVector x0 = fromArray(SPECIES, a, aAt - lag);
            FloatVector x1 = fromArray(SPECIES, a, aAt - lag + LANES);
            FloatVector tap = broadcast(SPECIES, taps[4 * lag]);
            a0 = x0.fma(tap, a0);
            a1 = x1.fma(tap, a1);
            tap = broadcast(SPECIES, taps[4 * lag + 2]);
            b0 = x0.fma(tap, b0);
            b1 = x1.fma(tap, b1);
            x0 = fromArray(SPECIES, b, bAt - lag);
            x1 = fromArray(SPECIES, b, bAt - lag + LANES);
            tap = broadcast(SPECIES, taps[4 * lag + 1]);
            a0 = x0.fma(tap, a0);
            a1 = x1.fma(tap, a1);
            tap = broadcast(SPECIES, taps[4 * lag + 3]);
            b0 = x0.fma(tap, b0);
            b1 = x1.fma(tap, b1);
        }
        EXACT.cast(a0).intoArray(outA, to);
        EXACT.cast(a1).intoArray(outA, to + LANES);
        EXACT.cast(b0).intoArray(outB, to);
        EXACT.cast(b1).intoArray(outB, to + LANES);
    }
}
