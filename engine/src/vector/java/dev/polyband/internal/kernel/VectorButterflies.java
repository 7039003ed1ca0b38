package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.VectorKernels.LANES;
import static dev.polyband.internal.kernel.VectorKernels.SPECIES;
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

    private final float[] turns;

    VectorButterflies(float[] turns) {
        this.turns = turns;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        if (RADIX == 2) {
            for (int at = outAt; at < outAt + frames * ROW; at += ROW) {
                twos(out, at);
            }
        } else {
            for (int at = outAt; at < outAt + frames * ROW; at += FIRST ? ROW : 4 * APART) {
                fours(out, at);
            }
        }
    }

    private void twos(float[] x, int start) {
        for (int j = 0; j < APART; j += CELL) {
            int at = start + j;
            FloatVector cos = fromArray(SPECIES, turns, 2 * j + CELL);
            FloatVector sin = fromArray(SPECIES, turns, 2 * j + CELL + LANES);
            FloatVector re = fromArray(SPECIES, x, at + APART);
            FloatVector im = fromArray(SPECIES, x, at + APART + LANES);
            FloatVector turnedRe = re.mul(cos).sub(im.mul(sin));
            FloatVector turnedIm = re.fma(sin, im.mul(cos));
            re = fromArray(SPECIES, x, at);
            im = fromArray(SPECIES, x, at + LANES);
            re.add(turnedRe).intoArray(x, at);
            im.add(turnedIm).intoArray(x, at + LANES);
            re.sub(turnedRe).intoArray(x, at + APART);
            im.sub(turnedIm).intoArray(x, at + APART + LANES);
        }
    }

    /** The cells a, b, c and d hold the residues 0, 2, 1 and 3. */
    private void fours(float[] x, int start) {
        for (int t = 0; t < (FIRST ? ROW : 4 * APART); t += 4 * CELL) {
            int at = start + (FIRST ? t : t >> 2);
            FloatVector cos;
            FloatVector sin;
            FloatVector re = fromArray(SPECIES, x, at);
            FloatVector im = fromArray(SPECIES, x, at + LANES);
            FloatVector aRe = re;
            FloatVector aIm = im;
            if (FIRST) {
                cos = fromArray(SPECIES, turns, t);
                sin = fromArray(SPECIES, turns, t + LANES);
                aRe = re.mul(cos).sub(im.mul(sin));
                aIm = re.fma(sin, im.mul(cos));
            }
            cos = fromArray(SPECIES, turns, t + CELL);
            sin = fromArray(SPECIES, turns, t + CELL + LANES);
            re = fromArray(SPECIES, x, at + APART);
            im = fromArray(SPECIES, x, at + APART + LANES);
            FloatVector bRe = re.mul(cos).sub(im.mul(sin));
            FloatVector bIm = re.fma(sin, im.mul(cos));
            cos = fromArray(SPECIES, turns, t + 2 * CELL);
            sin = fromArray(SPECIES, turns, t + 2 * CELL + LANES);
            re = fromArray(SPECIES, x, at + 2 * APART);
            im = fromArray(SPECIES, x, at + 2 * APART + LANES);
            FloatVector cRe = re.mul(cos).sub(im.mul(sin));
            FloatVector cIm = re.fma(sin, im.mul(cos));
            cos = fromArray(SPECIES, turns, t + 3 * CELL);
            sin = fromArray(SPECIES, turns, t + 3 * CELL + LANES);
            re = fromArray(SPECIES, x, at + 3 * APART);
            im = fromArray(SPECIES, x, at + 3 * APART + LANES);
            FloatVector dRe = re.mul(cos).sub(im.mul(sin));
            FloatVector dIm = re.fma(sin, im.mul(cos));

            FloatVector even = aRe.add(bRe);
            FloatVector odd = cRe.add(dRe);
            even.add(odd).intoArray(x, at);
            even.sub(odd).intoArray(x, at + 2 * APART);
            even = aIm.add(bIm);
            odd = cIm.add(dIm);
            even.add(odd).intoArray(x, at + LANES);
            even.sub(odd).intoArray(x, at + 2 * APART + LANES);
            even = aRe.sub(bRe);
            odd = dIm.sub(cIm);
            even.add(odd).intoArray(x, at + APART);
            even.sub(odd).intoArray(x, at + 3 * APART);
            even = aIm.sub(bIm);
            odd = cRe.sub(dRe);
            even.add(odd).intoArray(x, at + APART + LANES);
            even.sub(odd).intoArray(x, at + 3 * APART + LANES);
        }
    }
}
