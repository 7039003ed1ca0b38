package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;

import java.util.Optional;
import java.util.Set;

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
 *   <li>A small kernel is never inlined into its callers, as {@link Outlined} explains.
 *   <li>No array access that could be out of bounds hides behind a condition. C2 merges its check with earlier ones, and
 *       once that guess has failed, it compiles every bounds check of the Vector API the slow way.
 *   <li>A method has at most about 50 loads and 100 operations, which rules out butterflies of eight. C1 cannot compile a larger
 *       one with a profile, and it may then never reach C2.
 *   <li>Shuffles come before stores, since the API checks a shuffle anew after each store.
 * </ul>
 */
final class VectorKernels extends Outlined {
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
        return new VectorCellLoops();
    }

    @Override
    public boolean isVector() {
        return true;
    }

    @Override
    public RowKernel window(Combs combs, Strides strides) {
        if (combs.isShort()) {
            int width = (combs.columns() | combs.wrap()) % (2 * LANES) == 0 ? 2 * LANES : LANES;
            CombTables terms = new CombTables(combs, strides.in(), width, 1);
            return specializer.create(
                    VectorShortWindow.class,
                    new VectorShortWindow.Shape(width, terms.vectors, terms.steps, strides),
                    terms);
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
            return outlined(specializer.create(
                    VectorDots.class,
                    new VectorDots.Shape(matrix.rows(), matrix.columns(), strides),
                    AlignedFloats.copyOf(matrix.inStrips(1))));
        }
        return specializer.create(
                VectorProduct.class,
                new VectorProduct.Shape(matrix.rows(), padded(matrix.columns()), strides),
                AlignedFloats.copyOf(matrix.inStrips(LANES)));
    }

    @Override
    public RowKernel fold(Fold fold, Strides strides) {
        return outlined(specializer.create(VectorFold.class, new VectorFold.Shape(fold, strides)));
    }

    @Override
    public Optional<RowKernel> dct4(int size, Flow flow, Strides strides) {
        if (size < 4 * LANES || size % LANES != 0 || LaneDft.suits(size / 2)) {
            return Optional.empty();
        }
        return Optional.of(outlined(specializer.create(
                VectorDct4.class, new VectorDct4.Shape(size, strides), new SplitDct4(size, flow, LANES))));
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
}
