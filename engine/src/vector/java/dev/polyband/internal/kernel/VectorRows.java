package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Kernels.LARGEST_SOUND;
import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static dev.polyband.internal.kernel.Lanes.after;

import jdk.incubator.vector.FloatVector;

/** The small kernels that hooks run on a block's rows. They are reached through {@link Outlined}. */
final class VectorRows {
    private VectorRows() {}

    static void add(float[] from, int fromAt, float[] to, int toAt, int length) {
        int whole = SPECIES.loopBound(length);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector.fromArray(SPECIES, to, toAt + i)
                    .add(FloatVector.fromArray(SPECIES, from, fromAt + i))
                    .intoArray(to, toAt + i);
        }
        ScalarKernels.addFrom(whole, from, fromAt, to, toAt, length);
    }

    static void scale(float[] gains, float[] rows, int at, int end, int stride) {
        int whole = SPECIES.loopBound(gains.length);
        for (int row = at; row < end; row += stride) {
            for (int i = 0; i != whole; i = after(i, LANES)) {
                FloatVector.fromArray(SPECIES, rows, row + i)
                        .mul(FloatVector.fromArray(SPECIES, gains, i))
                        .intoArray(rows, row + i);
            }
        }
        ScalarKernels.scaleFrom(whole, gains, rows, at, end, stride);
    }

    static void blend(float[] kept, float[] rows, int at, int end, int stride, float[] other, int otherAt) {
        int whole = SPECIES.loopBound(kept.length);
        for (int row = at; row < end; row += stride) {
            for (int i = 0; i != whole; i = after(i, LANES)) {
                FloatVector share = FloatVector.fromArray(SPECIES, kept, i);
                FloatVector rest = FloatVector.broadcast(SPECIES, 1f).sub(share);
                share.mul(FloatVector.fromArray(SPECIES, rows, row + i))
                        .add(FloatVector.fromArray(SPECIES, other, otherAt - at + row + i)
                                .mul(rest))
                        .intoArray(rows, row + i);
            }
        }
        ScalarKernels.blendFrom(whole, kept, rows, at, end, stride, other, otherAt);
    }

    static void rotate(float[] real, float[] imag, float[] row, int realAt, int imagAt) {
        int whole = SPECIES.loopBound(real.length);
        VectorComplex.rotate(real, imag, row, realAt, imagAt, whole);
        ScalarComplex.rotateFrom(whole, real, imag, row, realAt, imagAt);
    }

    static void dot(float[] tapsReal, float[] tapsImag, float[] real, float[] imag, int at, float[] sums) {
        VectorComplex.dot(tapsReal, tapsImag, real, imag, at, sums);
    }

    static void power(float[] in, int first, int second, float gain, float[] out) {
        int whole = SPECIES.loopBound(out.length);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector a = FloatVector.fromArray(SPECIES, in, first + i);
            FloatVector b = FloatVector.fromArray(SPECIES, in, second + i);
            a.mul(a).add(b.mul(b)).mul(gain).intoArray(out, i);
        }
        ScalarKernels.powerFrom(whole, in, first, second, gain, out);
    }

    /** Takes pairs of whole vectors. It decides nothing, since a branch first taken at a bad value would discard its compiled code. */
    static boolean haveSmallSum(float[] values, int at, int whole) {
        FloatVector first = FloatVector.zero(SPECIES);
        FloatVector second = first;
        for (int i = 0; i < whole; i += 2 * LANES) {
            first = FloatVector.fromArray(SPECIES, values, at + i).abs().add(first);
            second =
                    FloatVector.fromArray(SPECIES, values, at + i + LANES).abs().add(second);
        }
        return EXACT.cast(first).add(second).lt(LARGEST_SOUND).allTrue();
    }
}
