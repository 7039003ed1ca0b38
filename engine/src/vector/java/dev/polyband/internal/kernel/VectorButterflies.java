package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;

/** One pass of {@link LaneDft}'s FFT, in place: of radix 4, or 2 where that is all that is left. A template for {@link Specializer}. */
final class VectorButterflies implements RowKernel {
    /** A butterfly's cells are {@code span} apart. */
    record Shape(int cells, int span) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int CELL = 2 * LANES;
    private static final int ROW = CELL * SHAPE.cells();
    private static final int APART = CELL * SHAPE.span();
    private static final int RADIX = Math.min(4, SHAPE.cells() / SHAPE.span());
    private static final boolean FIRST = SHAPE.span() == 1;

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
            for (int at = outAt; at < outAt + frames * ROW; at += FIRST ? ROW : 4 * APART) {
                fours(out, at, origin);
            }
        }
    }

    private void twos(float[] x, int start, int origin) {
        FloatVector zero = FloatVector.zero(SPECIES);
        FloatVector plus = FloatVector.broadcast(SPECIES, 1f);
        FloatVector minus = FloatVector.broadcast(SPECIES, -1f);
        for (int j = 0; j < APART; j += CELL) {
            int at = start + j;
            FloatVector cos = fromArray(SPECIES, turns, origin + 2 * j + CELL);
            FloatVector sin = fromArray(SPECIES, turns, origin + 2 * j + CELL + LANES);
            FloatVector re = fromArray(SPECIES, x, at + APART);
            FloatVector im = fromArray(SPECIES, x, at + APART + LANES);
            FloatVector turnedRe = minus.fma(im.fma(sin, zero), re.fma(cos, zero));
            FloatVector turnedIm = re.fma(sin, im.fma(cos, zero));
            re = fromArray(SPECIES, x, at);
            im = fromArray(SPECIES, x, at + LANES);
            EXACT.cast(plus.fma(turnedRe, re)).intoArray(x, at);
            EXACT.cast(plus.fma(turnedIm, im)).intoArray(x, at + LANES);
            EXACT.cast(minus.fma(turnedRe, re)).intoArray(x, at + APART);
            EXACT.cast(minus.fma(turnedIm, im)).intoArray(x, at + APART + LANES);
        }
    }

    /** The cells a, b, c and d hold the residues 0, 2, 1 and 3. */
    private void fours(float[] x, int start, int origin) {
        FloatVector zero = FloatVector.zero(SPECIES);
        FloatVector plus = FloatVector.broadcast(SPECIES, 1f);
        FloatVector minus = FloatVector.broadcast(SPECIES, -1f);
        for (int t = 0; t < (FIRST ? ROW : 4 * APART); t += 4 * CELL) {
            int at = start + (FIRST ? t : t >> 2);
            FloatVector cos;
            FloatVector sin;
            FloatVector re = fromArray(SPECIES, x, at);
            FloatVector im = fromArray(SPECIES, x, at + LANES);
            FloatVector aRe = re;
            FloatVector aIm = im;
            if (FIRST) {
                cos = fromArray(SPECIES, turns, origin + t);
                sin = fromArray(SPECIES, turns, origin + t + LANES);
                aRe = minus.fma(im.fma(sin, zero), re.fma(cos, zero));
                aIm = re.fma(sin, im.fma(cos, zero));
            }
            cos = fromArray(SPECIES, turns, origin + t + CELL);
            sin = fromArray(SPECIES, turns, origin + t + CELL + LANES);
            re = fromArray(SPECIES, x, at + APART);
            im = fromArray(SPECIES, x, at + APART + LANES);
            FloatVector bRe = minus.fma(im.fma(sin, zero), re.fma(cos, zero));
            FloatVector bIm = re.fma(sin, im.fma(cos, zero));
            cos = fromArray(SPECIES, turns, origin + t + 2 * CELL);
            sin = fromArray(SPECIES, turns, origin + t + 2 * CELL + LANES);
            re = fromArray(SPECIES, x, at + 2 * APART);
            im = fromArray(SPECIES, x, at + 2 * APART + LANES);
            FloatVector cRe = minus.fma(im.fma(sin, zero), re.fma(cos, zero));
            FloatVector cIm = re.fma(sin, im.fma(cos, zero));
            cos = fromArray(SPECIES, turns, origin + t + 3 * CELL);
            sin = fromArray(SPECIES, turns, origin + t + 3 * CELL + LANES);
            re = fromArray(SPECIES, x, at + 3 * APART);
            im = fromArray(SPECIES, x, at + 3 * APART + LANES);
            FloatVector dRe = minus.fma(im.fma(sin, zero), re.fma(cos, zero));
            FloatVector dIm = re.fma(sin, im.fma(cos, zero));

            FloatVector even = plus.fma(bRe, aRe);
            FloatVector odd = plus.fma(dRe, cRe);
            EXACT.cast(plus.fma(odd, even)).intoArray(x, at);
            EXACT.cast(minus.fma(odd, even)).intoArray(x, at + 2 * APART);
            even = plus.fma(bIm, aIm);
            odd = plus.fma(dIm, cIm);
            EXACT.cast(plus.fma(odd, even)).intoArray(x, at + LANES);
            EXACT.cast(minus.fma(odd, even)).intoArray(x, at + 2 * APART + LANES);
            even = minus.fma(bRe, aRe);
            odd = minus.fma(cIm, dIm);
            EXACT.cast(plus.fma(odd, even)).intoArray(x, at + APART);
            EXACT.cast(minus.fma(odd, even)).intoArray(x, at + 3 * APART);
            even = minus.fma(bIm, aIm);
            odd = minus.fma(dRe, cRe);
            EXACT.cast(plus.fma(odd, even)).intoArray(x, at + APART + LANES);
            EXACT.cast(minus.fma(odd, even)).intoArray(x, at + 3 * APART + LANES);
        }
    }
}
