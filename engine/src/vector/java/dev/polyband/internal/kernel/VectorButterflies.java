package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.REVERSE;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;
import org.jspecify.annotations.Nullable;

/**
 * One pass of the FFT that {@link LanePasses} plans. A butterfly takes the cells a, b, c and d, or only a and c. A <em>cell</em>
 * is a vector of real parts and one of imaginary parts. A template for {@link Specializer}.
 *
 * <p>Each input but a is weighted by a 2×2 matrix of vectors, as is each output of the last pass. That takes fewer instructions
 * than a cosine and a sine, since a weight that is used once is loaded by its multiplication. The table has the matrices for one
 * butterfly after another, in the order a, c, b, d. Of a's input matrix, only the last vector counts, as the sign of its imaginary part.
 */
final class VectorButterflies implements RowKernel {
    /** One part of the cells a and b, or of c and d: where it starts, and how far on the next butterfly and the other cell are. */
    record Walk(int at, int next, int other) {}

    /** Where a pass reads or writes. */
    record Side(Walk lowRe, Walk lowIm, Walk highRe, Walk highIm) {}

    /**
     * @param count the butterflies in a frame
     * @param run how many of them write side by side
     * @param shared whether the table has only one run's weights, which all the runs use
     * @param order that of the input, which tells the vectors to reverse
     * @param shuffles for each vector that it writes, the lanes' sources, or none if they stay
     */
    record Shape(
            int radix,
            int count,
            int run,
            boolean last,
            boolean shared,
            DftPlan.Order order,
            Side in,
            Side out,
            List<List<Integer>> shuffles,
            Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int COUNT = SHAPE.count();
    private static final int RUN = SHAPE.run();
    private static final int IN_ROW = SHAPE.strides().in();
    private static final int OUT_ROW = SHAPE.strides().out();

    /** The butterflies in one loop, over which the addresses must rise evenly: those of a run, or one of each run. */
    private static final int TRIPS = Math.max(RUN, COUNT / RUN);

    /** How far apart those are. It is 0 where they are so few that the loop takes one butterfly of each frame instead. */
    private static final int STEP = TRIPS < 4 ? 0 : TRIPS == RUN ? 1 : RUN;

    private static final int OUT_STEP = TRIPS == RUN ? 1 : RUN * SHAPE.radix();
    private static final int LOOPS = STEP == 0 ? COUNT : COUNT / TRIPS;
    private static final int STARTS_STEP = STEP > 0 && TRIPS == RUN ? RUN : 1;
    private static final boolean FOUR = SHAPE.radix() == 4;
    private static final boolean LAST = SHAPE.last();
    private static final boolean ZIPPED = SHAPE.order() != DftPlan.Order.PLAIN;
    private static final boolean MIRRORED = SHAPE.order() == DftPlan.Order.MIRRORED;
    private static final Side IN = SHAPE.in();
    private static final Side OUT = SHAPE.out();
    private static final int MATRIX = 4 * LANES;
    private static final int AFTER = SHAPE.radix() * MATRIX;
    private static final int TABLE = (LAST ? 2 : 1) * SHAPE.radix() * MATRIX;
    private static final int PERIOD = SHAPE.shared() ? RUN : COUNT;

    private static final @Nullable VectorShuffle<Float> A_RE =
            Lanes.shuffle(SHAPE.shuffles().get(0));
    private static final @Nullable VectorShuffle<Float> A_IM =
            Lanes.shuffle(SHAPE.shuffles().get(1));
    private static final @Nullable VectorShuffle<Float> B_RE =
            Lanes.shuffle(SHAPE.shuffles().get(2));
    private static final @Nullable VectorShuffle<Float> B_IM =
            Lanes.shuffle(SHAPE.shuffles().get(3));
    private static final @Nullable VectorShuffle<Float> C_RE =
            Lanes.shuffle(SHAPE.shuffles().get(4));
    private static final @Nullable VectorShuffle<Float> C_IM =
            Lanes.shuffle(SHAPE.shuffles().get(5));
    private static final @Nullable VectorShuffle<Float> D_RE =
            Lanes.shuffle(SHAPE.shuffles().get(6));
    private static final @Nullable VectorShuffle<Float> D_IM =
            Lanes.shuffle(SHAPE.shuffles().get(7));

    private final AlignedFloats store;
    private final int tableAt;
    private final int workAt;
    private final @Nullable RowKernel next;

    /**
     * The passes share a store, which has their tables and the cells that they write. Each calls the next itself, since C2 then
     * knows the class at every call.
     */
    VectorButterflies(AlignedFloats store, int tableAt, int workAt, @Nullable RowKernel next) {
        this.store = store;
        this.tableAt = tableAt;
        this.workAt = workAt;
        this.next = next;
    }

    /** In the inner loop each address rises evenly, so C2 checks the bounds before it. */
    @Override
    public void apply(float[] in, int start, float[] end, int endAt, int frames) {
        float[] w = store.data;
        int origin = store.origin();
        float[] out = LAST ? end : w;
        int outStart = LAST ? endAt : origin + workAt;
        int trips = STEP == 0 ? frames : TRIPS;
        for (int loop = 0; loop < (STEP == 0 ? 1 : frames) * LOOPS; loop++) {
            int n = (loop & (LOOPS - 1)) * STARTS_STEP;
            int inAt = start + loop / LOOPS * IN_ROW;
            int outAt = outStart + loop / LOOPS * OUT_ROW;
            int weightsAt = origin + tableAt + (n & (PERIOD - 1)) * TABLE;
            int to = LAST ? n : (n & -RUN) * SHAPE.radix() + (n & (RUN - 1));
            for (int i = 0; i < trips; i++) {
                int t = weightsAt + i * (STEP % PERIOD * TABLE);
                int lowRe = inAt
                        + n * IN.lowRe().next()
                        + i * (STEP == 0 ? IN_ROW : STEP * IN.lowRe().next())
                        + IN.lowRe().at();
                int lowIm = inAt
                        + n * IN.lowIm().next()
                        + i * (STEP == 0 ? IN_ROW : STEP * IN.lowIm().next())
                        + IN.lowIm().at();
                int highRe = inAt
                        + n * IN.highRe().next()
                        + i * (STEP == 0 ? IN_ROW : STEP * IN.highRe().next())
                        + IN.highRe().at();
                int highIm = inAt
                        + n * IN.highIm().next()
                        + i * (STEP == 0 ? IN_ROW : STEP * IN.highIm().next())
                        + IN.highIm().at();

                FloatVector aRe = fromArray(SPECIES, in, lowRe);
                FloatVector aIm = fromArray(SPECIES, in, lowIm);
                aIm = MIRRORED ? EXACT.cast(aIm.rearrange(REVERSE)) : aIm;
                aIm = EXACT.cast(aIm.mul(fromArray(SPECIES, w, t + 3 * LANES)));
                FloatVector re = fromArray(SPECIES, in, highRe);
                FloatVector im = fromArray(SPECIES, in, highIm);
                re = ZIPPED ? EXACT.cast(re.rearrange(REVERSE)) : re;
                im = ZIPPED != MIRRORED ? EXACT.cast(im.rearrange(REVERSE)) : im;
                FloatVector bRe =
                        re.fma(fromArray(SPECIES, w, t + 4 * LANES), im.mul(fromArray(SPECIES, w, t + 5 * LANES)));
                FloatVector bIm =
                        re.fma(fromArray(SPECIES, w, t + 6 * LANES), im.mul(fromArray(SPECIES, w, t + 7 * LANES)));
                FloatVector cRe = EXACT.cast(aRe.sub(bRe));
                FloatVector cIm = EXACT.cast(aIm.sub(bIm));
                aRe = EXACT.cast(aRe.add(bRe));
                aIm = EXACT.cast(aIm.add(bIm));
                FloatVector dRe = bRe;
                FloatVector dIm = bIm;
                if (FOUR) {
                    re = fromArray(SPECIES, in, lowRe + IN.lowRe().other());
                    im = fromArray(SPECIES, in, lowIm + IN.lowIm().other());
                    im = MIRRORED ? EXACT.cast(im.rearrange(REVERSE)) : im;
                    bRe = EXACT.cast(
                            re.fma(fromArray(SPECIES, w, t + 8 * LANES), im.mul(fromArray(SPECIES, w, t + 9 * LANES))));
                    bIm = EXACT.cast(re.fma(
                            fromArray(SPECIES, w, t + 10 * LANES), im.mul(fromArray(SPECIES, w, t + 11 * LANES))));
                    re = fromArray(SPECIES, in, highRe + IN.highRe().other());
                    im = fromArray(SPECIES, in, highIm + IN.highIm().other());
                    re = ZIPPED ? EXACT.cast(re.rearrange(REVERSE)) : re;
                    im = ZIPPED != MIRRORED ? EXACT.cast(im.rearrange(REVERSE)) : im;
                    dRe = re.fma(fromArray(SPECIES, w, t + 12 * LANES), im.mul(fromArray(SPECIES, w, t + 13 * LANES)));
                    dIm = re.fma(fromArray(SPECIES, w, t + 14 * LANES), im.mul(fromArray(SPECIES, w, t + 15 * LANES)));
                    FloatVector sumRe = bRe.add(dRe);
                    FloatVector sumIm = bIm.add(dIm);
                    re = bRe.sub(dRe);
                    im = bIm.sub(dIm);
                    bRe = EXACT.cast(cRe.sub(im));
                    bIm = EXACT.cast(cIm.add(re));
                    dRe = EXACT.cast(cRe.add(im));
                    dIm = EXACT.cast(cIm.sub(re));
                    cRe = EXACT.cast(aRe.sub(sumRe));
                    cIm = EXACT.cast(aIm.sub(sumIm));
                    aRe = EXACT.cast(aRe.add(sumRe));
                    aIm = EXACT.cast(aIm.add(sumIm));
                }

                if (LAST) {
                    re = aRe;
                    aRe = EXACT.cast(re.fma(
                            fromArray(SPECIES, w, t + (AFTER + 0 * LANES)),
                            aIm.mul(fromArray(SPECIES, w, t + (AFTER + 1 * LANES)))));
                    aIm = EXACT.cast(re.fma(
                            fromArray(SPECIES, w, t + (AFTER + 2 * LANES)),
                            aIm.mul(fromArray(SPECIES, w, t + (AFTER + 3 * LANES)))));
                    re = cRe;
                    cRe = EXACT.cast(re.fma(
                            fromArray(SPECIES, w, t + (AFTER + 4 * LANES)),
                            cIm.mul(fromArray(SPECIES, w, t + (AFTER + 5 * LANES)))));
                    cIm = EXACT.cast(re.fma(
                            fromArray(SPECIES, w, t + (AFTER + 6 * LANES)),
                            cIm.mul(fromArray(SPECIES, w, t + (AFTER + 7 * LANES)))));
                }
                if (LAST && FOUR) {
                    re = bRe;
                    bRe = EXACT.cast(re.fma(
                            fromArray(SPECIES, w, t + (AFTER + 8 * LANES)),
                            bIm.mul(fromArray(SPECIES, w, t + (AFTER + 9 * LANES)))));
                    bIm = EXACT.cast(re.fma(
                            fromArray(SPECIES, w, t + (AFTER + 10 * LANES)),
                            bIm.mul(fromArray(SPECIES, w, t + (AFTER + 11 * LANES)))));
                    re = dRe;
                    dRe = EXACT.cast(re.fma(
                            fromArray(SPECIES, w, t + (AFTER + 12 * LANES)),
                            dIm.mul(fromArray(SPECIES, w, t + (AFTER + 13 * LANES)))));
                    dIm = EXACT.cast(re.fma(
                            fromArray(SPECIES, w, t + (AFTER + 14 * LANES)),
                            dIm.mul(fromArray(SPECIES, w, t + (AFTER + 15 * LANES)))));
                }

                aRe = A_RE == null ? aRe : EXACT.cast(aRe.rearrange(A_RE));
                aIm = A_IM == null ? aIm : EXACT.cast(aIm.rearrange(A_IM));
                bRe = B_RE == null ? bRe : EXACT.cast(bRe.rearrange(B_RE));
                bIm = B_IM == null ? bIm : EXACT.cast(bIm.rearrange(B_IM));
                cRe = C_RE == null ? cRe : EXACT.cast(cRe.rearrange(C_RE));
                cIm = C_IM == null ? cIm : EXACT.cast(cIm.rearrange(C_IM));
                dRe = D_RE == null ? dRe : EXACT.cast(dRe.rearrange(D_RE));
                dIm = D_IM == null ? dIm : EXACT.cast(dIm.rearrange(D_IM));

                lowRe = outAt
                        + to * OUT.lowRe().next()
                        + i * (STEP == 0 ? OUT_ROW : OUT_STEP * OUT.lowRe().next())
                        + OUT.lowRe().at();
                lowIm = outAt
                        + to * OUT.lowIm().next()
                        + i * (STEP == 0 ? OUT_ROW : OUT_STEP * OUT.lowIm().next())
                        + OUT.lowIm().at();
                highRe = outAt
                        + to * OUT.highRe().next()
                        + i * (STEP == 0 ? OUT_ROW : OUT_STEP * OUT.highRe().next())
                        + OUT.highRe().at();
                highIm = outAt
                        + to * OUT.highIm().next()
                        + i * (STEP == 0 ? OUT_ROW : OUT_STEP * OUT.highIm().next())
                        + OUT.highIm().at();
                aIm.intoArray(out, lowIm);
                aRe.intoArray(out, lowRe);
                cIm.intoArray(out, highIm);
                cRe.intoArray(out, highRe);
                if (FOUR) {
                    bIm.intoArray(out, lowIm + OUT.lowIm().other());
                    bRe.intoArray(out, lowRe + OUT.lowRe().other());
                    dIm.intoArray(out, highIm + OUT.highIm().other());
                    dRe.intoArray(out, highRe + OUT.highRe().other());
                }
            }
        }
        if (next != null) {
            next.apply(out, outStart, end, endAt, frames);
        }
    }
}
