package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;

/** One of the later passes of {@link LaneDft}'s FFT, in place: of radix 4, or 2 where that is all that is left. A template for {@link Specializer}. */
final class VectorButterflies implements RowKernel {
    /** A butterfly's cells are {@code span} apart. */
    record Shape(int cells, int span) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int CELL = 2 * LANES;
    private static final int ROW = CELL * SHAPE.cells();
    private static final int APART = CELL * SHAPE.span();
    private static final int RADIX = Math.min(4, SHAPE.cells() / SHAPE.span());

    private final AlignedFloats table;
    private final float[] turns;

    VectorButterflies(AlignedFloats table) {
        this.table = table;
        turns = table.data;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        int origin = table.align();
        if (RADIX == 2) {
            for (int at = outAt; at < outAt + frames * ROW; at += ROW) {
                twos(out, at, origin);
            }
        } else {
            for (int at = outAt; at < outAt + frames * ROW; at += 4 * APART) {
                fours(out, at, origin);
            }
        }
    }

    private void twos(float[] x, int start, int origin) {
        for (int j = 0; j < APART; j += CELL) {
            int at = start + j;
            FloatVector cos = fromArray(SPECIES, turns, origin + 2 * j + CELL);
            FloatVector sin = fromArray(SPECIES, turns, origin + 2 * j + CELL + LANES);
            FloatVector re = fromArray(SPECIES, x, at + APART);
            FloatVector im = fromArray(SPECIES, x, at + APART + LANES);
            FloatVector turnedRe = EXACT.cast(cos.mul(re)).sub(sin.mul(im));
            FloatVector turnedIm = sin.fma(re, cos.mul(im));
            re = fromArray(SPECIES, x, at);
            im = fromArray(SPECIES, x, at + LANES);
            EXACT.cast(re.add(turnedRe)).intoArray(x, at);
            EXACT.cast(im.add(turnedIm)).intoArray(x, at + LANES);
            EXACT.cast(re.sub(turnedRe)).intoArray(x, at + APART);
            EXACT.cast(im.sub(turnedIm)).intoArray(x, at + APART + LANES);
        }
    }

    /** The cells a, b, c and d hold the residues 0, 2, 1 and 3. */
    private void fours(float[] x, int start, int origin) {
        for (int j = 0; j < APART; j += CELL) {
            int at = start + j;
            int t = origin + 4 * j;
            FloatVector aRe = fromArray(SPECIES, x, at);
            FloatVector aIm = fromArray(SPECIES, x, at + LANES);
            FloatVector cos = fromArray(SPECIES, turns, t + CELL);
            FloatVector sin = fromArray(SPECIES, turns, t + CELL + LANES);
            FloatVector re = fromArray(SPECIES, x, at + APART);
            FloatVector im = fromArray(SPECIES, x, at + APART + LANES);
            FloatVector bRe = EXACT.cast(EXACT.cast(cos.mul(re)).sub(sin.mul(im)));
            FloatVector bIm = EXACT.cast(sin.fma(re, cos.mul(im)));
            cos = fromArray(SPECIES, turns, t + 2 * CELL);
            sin = fromArray(SPECIES, turns, t + 2 * CELL + LANES);
            re = fromArray(SPECIES, x, at + 2 * APART);
            im = fromArray(SPECIES, x, at + 2 * APART + LANES);
            FloatVector cRe = EXACT.cast(EXACT.cast(cos.mul(re)).sub(sin.mul(im)));
            FloatVector cIm = EXACT.cast(sin.fma(re, cos.mul(im)));
            cos = fromArray(SPECIES, turns, t + 3 * CELL);
            sin = fromArray(SPECIES, turns, t + 3 * CELL + LANES);
            re = fromArray(SPECIES, x, at + 3 * APART);
            im = fromArray(SPECIES, x, at + 3 * APART + LANES);
            FloatVector dRe = EXACT.cast(EXACT.cast(cos.mul(re)).sub(sin.mul(im)));
            FloatVector dIm = EXACT.cast(sin.fma(re, cos.mul(im)));

            FloatVector near = EXACT.cast(aRe.add(bRe));
            FloatVector far = cRe.add(dRe);
            EXACT.cast(near.add(far)).intoArray(x, at);
            EXACT.cast(near.sub(far)).intoArray(x, at + 2 * APART);
            near = EXACT.cast(aIm.add(bIm));
            far = cIm.add(dIm);
            EXACT.cast(near.add(far)).intoArray(x, at + LANES);
            EXACT.cast(near.sub(far)).intoArray(x, at + 2 * APART + LANES);
            near = EXACT.cast(aRe.sub(bRe));
            far = dIm.sub(cIm);
            EXACT.cast(near.add(far)).intoArray(x, at + APART);
            EXACT.cast(near.sub(far)).intoArray(x, at + 3 * APART);
            near = EXACT.cast(aIm.sub(bIm));
            far = cRe.sub(dRe);
            EXACT.cast(near.add(far)).intoArray(x, at + APART + LANES);
            EXACT.cast(near.sub(far)).intoArray(x, at + 3 * APART + LANES);
        }
    }
}
