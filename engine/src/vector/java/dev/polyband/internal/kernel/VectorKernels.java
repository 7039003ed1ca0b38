package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;

import java.util.Optional;
import java.util.Set;
import jdk.incubator.vector.FloatVector;

/**
 * The kernels on the Vector API.
 *
 * <p>C2 sets the rules:
 *
 * <ul>
 *   <li>All vectors are floats. Other kinds spoil the type profiles that the API's classes share, and large kernels then
 *       allocate.
 *   <li>No vector is passed to or from a method of ours, or carried through nested loops: either makes it allocate.
 *   <li>In a large kernel, a result is cast to {@link Lanes#EXACT} before a method is called on it. C2 would have to guess
 *       its class. It counts its past wrong guesses in the API's shared code, which any vector code in the JVM can cause,
 *       again for each operation. At 100 it stops guessing, and the kernel would allocate for good.
 *   <li>No array access that could be out of bounds hides behind a condition. C2 merges its check with earlier ones, and
 *       once that guess has failed, it compiles every bounds check of the Vector API the slow way.
 *   <li>Shuffles come before stores, since the API checks a shuffle anew after each store.
 * </ul>
 */
final class VectorKernels implements Kernels {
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
    public boolean isVector() {
        return true;
    }

    @Override
    public RowKernel window(Combs combs, Strides strides) {
        if (combs.teeth() <= 2 && !combs.mirrored()) {
            CombTables terms = new CombTables(combs, strides.in(), LANES, 1);
            return specializer.create(
                    VectorShortWindow.class, new VectorShortWindow.Shape(terms.vectors, terms.steps, strides), terms);
        }
        CombTables tables = new CombTables(combs, strides.in(), LANES, Combs.TEETH_AT_ONCE);
        return specializer.create(
                VectorWindow.class,
                new VectorWindow.Shape(
                        tables.vectors,
                        tables.steps,
                        tables.steps / combs.count(),
                        tables.backwardSteps,
                        combs.mirror() == Combs.Mirror.ALTERNATING,
                        combs.spacing(),
                        strides),
                tables);
    }

    @Override
    public RowKernel multiply(Weights matrix, Strides strides) {
        // Adding up its lanes costs a column about as much as four rows do.
        if (matrix.rows() % LANES == 0 && 2 * matrix.columns() * (matrix.rows() / LANES + 4) <= matrix.rows()) {
            return specializer.create(
                    VectorDots.class,
                    new VectorDots.Shape(matrix.rows(), matrix.columns(), strides),
                    AlignedFloats.copyOf(matrix.inStrips(1)));
        }
        return specializer.create(
                VectorProduct.class,
                new VectorProduct.Shape(matrix.rows(), padded(matrix.columns()), strides),
                AlignedFloats.copyOf(matrix.inStrips(LANES)));
    }

    @Override
    public RowKernel fold(Fold fold, Strides strides) {
        return specializer.create(VectorFold.class, new VectorFold.Shape(fold, strides));
    }

    @Override
    public Optional<RowKernel> dct4(int size, Flow flow, Strides strides) {
        if (size < 4 * LANES || size % LANES != 0 || LaneDft.suits(size / 2)) {
            return Optional.empty();
        }
        return Optional.of(specializer.create(
                VectorDct4.class, new VectorDct4.Shape(size, strides), new SplitDct4(size, flow, LANES)));
    }

    @Override
    public RowKernel dft(DftPlan plan, Strides strides) {
        return LaneDft.suits(plan.size())
                ? new LaneDft(plan, strides, specializer)
                : RowKernel.eachRow(strides, new PortableDft(plan));
    }

    @Override
    public boolean prefersMatrix(int dftSize, int matrixSize) {
        return !LaneDft.suits(dftSize) && matrixSize <= 512;
    }

    @Override
    public void convolvePair(
            float[] taps, float[] a, int aAt, float[] b, int bAt, float[] outA, float[] outB, int count) {
        VectorPairs.convolve(taps, a, aAt, b, bAt, outA, outB, count);
    }

    @Override
    public void unzip(float[] x, int at, float[] even, float[] odd, int to, int pairs) {
        int whole = SPECIES.loopBound(pairs);
        VectorZips.unzip(x, at, even, odd, to, whole);
        ScalarKernels.unzipFrom(whole, x, at, even, odd, to, pairs);
    }

    @Override
    public void zip(float[] even, float[] odd, float[] y, int at, int pairs) {
        int whole = SPECIES.loopBound(pairs);
        VectorZips.zip(even, odd, y, at, whole);
        ScalarKernels.zipFrom(whole, even, odd, y, at, pairs);
    }

    @Override
    public void swapOdd(float[] rows, int first, int second, int length) {
        int whole = SPECIES.loopBound(length);
        VectorZips.swapOdd(rows, first, second, whole);
        ScalarKernels.swapOddFrom(whole, rows, first, second, length);
    }

    @Override
    public void add(float[] from, int fromAt, float[] to, int toAt, int length) {
        int whole = SPECIES.loopBound(length);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector.fromArray(SPECIES, to, toAt + i)
                    .add(FloatVector.fromArray(SPECIES, from, fromAt + i))
                    .intoArray(to, toAt + i);
        }
        ScalarKernels.addFrom(whole, from, fromAt, to, toAt, length);
    }

    @Override
    public void scale(float[] gains, float[] row, int at) {
        int whole = SPECIES.loopBound(gains.length);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector.fromArray(SPECIES, row, at + i)
                    .mul(FloatVector.fromArray(SPECIES, gains, i))
                    .intoArray(row, at + i);
        }
        ScalarKernels.scaleFrom(whole, gains, row, at);
    }

    @Override
    public void rotate(float[] real, float[] imag, float[] row, int realAt, int imagAt) {
        int whole = SPECIES.loopBound(real.length);
        VectorComplex.rotate(real, imag, row, realAt, imagAt, whole);
        ScalarComplex.rotateFrom(whole, real, imag, row, realAt, imagAt);
    }

    @Override
    public void dot(float[] tapsReal, float[] tapsImag, float[] real, float[] imag, int at, float[] sums) {
        VectorComplex.dot(tapsReal, tapsImag, real, imag, at, sums);
    }

    @Override
    public void power(float[] in, int first, int second, float gain, float[] out) {
        int whole = SPECIES.loopBound(out.length);
        for (int i = 0; i < whole; i += LANES) {
            FloatVector a = FloatVector.fromArray(SPECIES, in, first + i);
            FloatVector b = FloatVector.fromArray(SPECIES, in, second + i);
            a.mul(a).add(b.mul(b)).mul(gain).intoArray(out, i);
        }
        ScalarKernels.powerFrom(whole, in, first, second, gain, out);
    }

    @Override
    public boolean isSound(float[] values, int at, int length) {
        int whole = length & -(2 * LANES);
        FloatVector first = FloatVector.zero(SPECIES);
        FloatVector second = first;
        for (int i = 0; i < whole; i += 2 * LANES) {
            first = FloatVector.fromArray(SPECIES, values, at + i).abs().add(first);
            second =
                    FloatVector.fromArray(SPECIES, values, at + i + LANES).abs().add(second);
        }
        // A small sum vouches for all its terms.
        boolean small = EXACT.cast(first).add(second).lt(LARGEST_SOUND).allTrue();
        return ScalarKernels.isSoundFrom(small ? whole : 0, values, at, length);
    }
}
