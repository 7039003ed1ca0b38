package dev.polyband.internal.kernel;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/** The kernels in plain Java. Four sums run side by side, to hide the latency of addition. Where a class cannot be specialised, a general one does its work. */
final class ScalarKernels implements Kernels {
    private static final int LANES = 4;

    private final Specializer specializer = new Specializer();

    @Override
    public Set<Class<?>> specializedClasses() {
        return specializer.used();
    }

    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public CellLoops cells() {
        return new ScalarCellLoops();
    }

    @Override
    public boolean isVector() {
        return false;
    }

    @Override
    public RowKernel window(Combs combs, Strides strides) {
        int columns = ScalarWindow.MOST_FLOATS / (combs.mirrored() ? 2 : 1);
        if (combs.columns() * combs.spacing() < columns) {
            try {
                return new NarrowWindow(combs, strides, this, specializer);
            } catch (Specializer.Failure e) {
                return new WideWindow(combs, strides, this);
            }
        }
        WideWindow[] slices = new WideWindow[(combs.columns() + columns - 1) / columns];
        Arrays.setAll(slices, i -> new WideWindow(combs.slice(i * columns, columns), strides, this));
        return (in, inAt, out, outAt, frames) -> {
            for (int i = 0; i < slices.length; i++) {
                slices[i].apply(in, inAt, out, outAt + i * columns, frames);
            }
        };
    }

    @Override
    public RowKernel multiply(Weights matrix, Strides strides) {
        float[] packed = matrix.inStrips(LANES);
        return RowKernel.eachRow(strides, (in, inAt, out, outAt) -> multiplyRow(matrix, packed, in, inAt, out, outAt));
    }

    private static void multiplyRow(Weights matrix, float[] m, float[] x, int inAt, float[] out, int outAt) {
        for (int column = 0; column < matrix.columns(); column += LANES) {
            float s0 = 0;
            float s1 = 0;
            float s2 = 0;
            float s3 = 0;
            for (int row = 0; row < matrix.rows(); row++) {
                float value = x[inAt + row];
                int t = column * matrix.rows() + row * LANES;
                s0 += m[t] * value;
                s1 += m[t + 1] * value;
                s2 += m[t + 2] * value;
                s3 += m[t + 3] * value;
            }
            store(s0, s1, s2, s3, out, outAt + column);
        }
    }

    private static void store(float s0, float s1, float s2, float s3, float[] out, int at) {
        out[at] = s0;
        out[at + 1] = s1;
        out[at + 2] = s2;
        out[at + 3] = s3;
    }

    @Override
    public RowKernel fold(Fold fold, Strides strides) {
        try {
            return specializer.create(ScalarFold.class, new ScalarFold.Shape(fold, strides));
        } catch (Specializer.Failure e) {
            return RowKernel.eachRow(strides, (in, inAt, out, outAt) -> fold.applyFrom(0, in, inAt, out, outAt));
        }
    }

    @Override
    public Optional<RowKernel> dct4(int size, Flow flow, Strides strides) {
        return Optional.empty();
    }

    @Override
    public RowKernel dft(DftPlan plan, Strides strides) {
        return RowKernel.eachRow(strides, new PortableDft(plan));
    }

    @Override
    public boolean prefersMatrix(int dftSize, int matrixSize) {
        return matrixSize <= (Integer.bitCount(dftSize) == 1 ? 8 : 96);
    }

    @Override
    public void convolvePair(
            float[] taps, float[] a, int aAt, float[] b, int bAt, float[] outA, float[] outB, int count) {
        for (int i = 0; i < count; i++) {
            float aa = 0;
            float ab = 0;
            float ba = 0;
            float bb = 0;
            for (int t = 0, n = i; t < taps.length; t += 4, n--) {
                aa += taps[t] * a[aAt + n];
                ab += taps[t + 1] * b[bAt + n];
                ba += taps[t + 2] * a[aAt + n];
                bb += taps[t + 3] * b[bAt + n];
            }
            outA[i] = aa + ab;
            outB[i] = ba + bb;
        }
    }

    @Override
    public void unzip(float[] x, int at, float[] even, float[] odd, int to, int pairs) {
        unzipFrom(0, x, at, even, odd, to, pairs);
    }

    @Override
    public void zip(float[] even, float[] odd, float[] y, int at, int pairs) {
        zipFrom(0, even, odd, y, at, pairs);
    }

    @Override
    public void swapOdd(float[] rows, int first, int second, int length) {
        swapOddFrom(0, rows, first, second, length);
    }

    @Override
    public void add(float[] from, int fromAt, float[] to, int toAt, int length) {
        addFrom(0, from, fromAt, to, toAt, length);
    }

    @Override
    public void scale(float[] gains, float[] rows, int at, int end, int stride) {
        scaleFrom(0, gains, rows, at, end, stride);
    }

    @Override
    public void blend(float[] kept, float[] rows, int at, int end, int stride, float[] other, int otherAt) {
        blendFrom(0, kept, rows, at, end, stride, other, otherAt);
    }

    @Override
    public void rotate(float[] real, float[] imag, float[] row, int realAt, int imagAt) {
        ScalarComplex.rotateFrom(0, real, imag, row, realAt, imagAt);
    }

    @Override
    public void dot(float[] tapsReal, float[] tapsImag, float[] real, float[] imag, int at, float[] sums) {
        ScalarComplex.dot(tapsReal, tapsImag, real, imag, at, sums);
    }

    @Override
    public void power(float[] in, int first, int second, float gain, float[] out) {
        powerFrom(0, in, first, second, gain, out);
    }

    @Override
    public boolean isSound(float[] values, int at, int length) {
        int whole = length & -4;
        float s0 = 0;
        float s1 = 0;
        float s2 = 0;
        float s3 = 0;
        for (int i = at; i < at + whole; i += 4) {
            s0 += Math.abs(values[i]);
            s1 += Math.abs(values[i + 1]);
            s2 += Math.abs(values[i + 2]);
            s3 += Math.abs(values[i + 3]);
        }
        // A small sum vouches for all its terms.
        return isSoundFrom(s0 + s1 + s2 + s3 < LARGEST_SOUND ? whole : 0, values, at, length);
    }

    // The rest of a row from `start` on. The vector kernels finish their rows with these.

    static void unzipFrom(int start, float[] x, int at, float[] even, float[] odd, int to, int pairs) {
        for (int i = start; i < pairs; i++) {
            even[to + i] = x[at + 2 * i];
            odd[to + i] = x[at + 2 * i + 1];
        }
    }

    static void zipFrom(int start, float[] even, float[] odd, float[] y, int at, int pairs) {
        for (int i = start; i < pairs; i++) {
            y[at + 2 * i] = even[i];
            y[at + 2 * i + 1] = odd[i];
        }
    }

    static void swapOddFrom(int start, float[] rows, int first, int second, int length) {
        for (int i = start + 1; i < length; i += 2) {
            float kept = rows[first + i];
            rows[first + i] = rows[second + i];
            rows[second + i] = kept;
        }
    }

    static void addFrom(int start, float[] from, int fromAt, float[] to, int toAt, int length) {
        for (int i = start; i < length; i++) {
            to[toAt + i] += from[fromAt + i];
        }
    }

    static void scaleFrom(int start, float[] gains, float[] rows, int at, int end, int stride) {
        for (int row = at; row < end && start < gains.length; row += stride) {
            for (int i = start; i < gains.length; i++) {
                rows[row + i] *= gains[i];
            }
        }
    }

    static void blendFrom(
            int start, float[] kept, float[] rows, int at, int end, int stride, float[] other, int otherAt) {
        for (int row = at; row < end && start < kept.length; row += stride) {
            for (int i = start; i < kept.length; i++) {
                rows[row + i] = kept[i] * rows[row + i] + (1 - kept[i]) * other[otherAt - at + row + i];
            }
        }
    }

    static void powerFrom(int start, float[] in, int first, int second, float gain, float[] out) {
        for (int i = start; i < out.length; i++) {
            out[i] = gain * (in[first + i] * in[first + i] + in[second + i] * in[second + i]);
        }
    }

    static boolean isSoundFrom(int start, float[] values, int at, int length) {
        for (int i = start; i < length; i++) {
            if (!(Math.abs(values[at + i]) <= LARGEST_SOUND)) {
                return false;
            }
        }
        return true;
    }
}
