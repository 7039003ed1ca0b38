package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;

import jdk.incubator.vector.FloatVector;

/** The complex arithmetic of {@link Kernels}, on vectors. */
final class VectorComplex {
    private VectorComplex() {}

    static void rotate(float[] real, float[] imag, float[] row, int realAt, int imagAt, int count) {
        for (int i = 0; i < count; i += LANES) {
            FloatVector re = FloatVector.fromArray(SPECIES, row, realAt + i);
            FloatVector im = FloatVector.fromArray(SPECIES, row, imagAt + i);
            FloatVector gainRe = FloatVector.fromArray(SPECIES, real, i);
            FloatVector gainIm = FloatVector.fromArray(SPECIES, imag, i);
            re.mul(gainRe).sub(im.mul(gainIm)).intoArray(row, realAt + i);
            re.mul(gainIm).add(im.mul(gainRe)).intoArray(row, imagAt + i);
        }
    }

    static void dot(float[] tapsReal, float[] tapsImag, float[] real, float[] imag, int at, float[] sums) {
        FloatVector sumRe = FloatVector.zero(SPECIES);
        FloatVector sumIm = sumRe;
        FloatVector crossed = sumRe;
        FloatVector otherIm = sumRe;
        for (int i = 0; i < tapsReal.length; i += LANES) {
            FloatVector re = FloatVector.fromArray(SPECIES, real, at + i);
            FloatVector im = FloatVector.fromArray(SPECIES, imag, at + i);
            FloatVector tapRe = FloatVector.fromArray(SPECIES, tapsReal, i);
            FloatVector tapIm = FloatVector.fromArray(SPECIES, tapsImag, i);
            sumRe = re.fma(tapRe, sumRe);
            crossed = im.fma(tapIm, crossed);
            sumIm = re.fma(tapIm, sumIm);
            otherIm = im.fma(tapRe, otherIm);
        }
        // The lanes are added by hand, since the order of reduceLanes may change when the code is compiled.
        EXACT.cast(sumRe).sub(crossed).intoArray(sums, 0);
        EXACT.cast(sumIm).add(otherIm).intoArray(sums, LANES);
        float re = 0;
        float im = 0;
        for (int lane = 0; lane < LANES; lane += 2) {
            re += sums[lane] + sums[lane + 1];
            im += sums[LANES + lane] + sums[LANES + lane + 1];
        }
        sums[0] = re;
        sums[1] = im;
    }
}
