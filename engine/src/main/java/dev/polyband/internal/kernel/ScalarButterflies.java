package dev.polyband.internal.kernel;

import java.lang.invoke.MethodHandles;

/**
 * A middle pass of {@link ScalarDft}, in place on one row of interleaved values at the start of the array. A template for {@link Specializer}.
 */
final class ScalarButterflies implements RowKernel {
    /** A butterfly's values are {@code span} apart, and there are 2 or 4 of them. */
    record Shape(int size, int span, int radix) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int SIZE = SHAPE.size();
    private static final int SPAN = SHAPE.span();
    private static final int APART = 2 * SPAN;
    private static final int RADIX = SHAPE.radix();

    private final float[] turns;

    /** For each place within the span, the table has the factors of all values but the first. */
    ScalarButterflies(float[] turns) {
        this.turns = turns;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        if (RADIX == 2) {
            twos(out, turns);
        } else {
            fours(out, turns);
        }
    }

    private static void twos(float[] z, float[] t) {
        for (int butterfly = 0; butterfly < SIZE / 2; butterfly++) {
            int k = butterfly & (SPAN - 1);
            int i = 4 * butterfly - 2 * k;
            float re = z[i + APART] * t[2 * k] - z[i + APART + 1] * t[2 * k + 1];
            float im = z[i + APART] * t[2 * k + 1] + z[i + APART + 1] * t[2 * k];
            float aRe = z[i];
            float aIm = z[i + 1];
            z[i] = aRe + re;
            z[i + 1] = aIm + im;
            z[i + APART] = aRe - re;
            z[i + APART + 1] = aIm - im;
        }
    }

    /** The values a, b, c and d hold the residues 0, 2, 1 and 3. */
    private static void fours(float[] z, float[] t) {
        for (int butterfly = 0; butterfly < SIZE / 4; butterfly++) {
            int k = butterfly & (SPAN - 1);
            int i = 8 * butterfly - 6 * k;
            float aRe = z[i];
            float im = z[i + (3 * APART + 1)];
            float re = z[i + 3 * APART];
            float dRe = re * t[6 * k + 4] - im * t[6 * k + 5];
            float dIm = re * t[6 * k + 5] + im * t[6 * k + 4];
            float aIm = z[i + 1];
            re = z[i + APART];
            im = z[i + (APART + 1)];
            float bRe = re * t[6 * k] - im * t[6 * k + 1];
            float bIm = re * t[6 * k + 1] + im * t[6 * k];
            re = z[i + 2 * APART];
            im = z[i + (2 * APART + 1)];
            float cRe = re * t[6 * k + 2] - im * t[6 * k + 3];
            float cIm = re * t[6 * k + 3] + im * t[6 * k + 2];
            z[i] = (aRe + bRe) + (cRe + dRe);
            z[i + 1] = (aIm + bIm) + (cIm + dIm);
            z[i + APART] = (aRe - bRe) - (cIm - dIm);
            z[i + (APART + 1)] = (aIm - bIm) + (cRe - dRe);
            z[i + 2 * APART] = (aRe + bRe) - (cRe + dRe);
            z[i + (2 * APART + 1)] = (aIm + bIm) - (cIm + dIm);
            z[i + 3 * APART] = (aRe - bRe) + (cIm - dIm);
            z[i + (3 * APART + 1)] = (aIm - bIm) - (cRe - dRe);
        }
    }
}
