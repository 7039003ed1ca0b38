package dev.polyband.internal.kernel;

import java.lang.invoke.MethodHandles;

/**
 * The transform that {@link PairedDft} plans, as an FFT decimated in time. Reading the row, reversing the bits and the
 * first butterflies are one pass, which is why it beats a library's FFT. A template for {@link Specializer}.
 */
final class ScalarDft implements RowKernel {
    /** The values {@code in[real + step·i] + j·sign·in[imag + step·i]}. */
    record Run(int real, int imag, int step, int sign) {}

    record Shape(int size, Run lower, Run upper, int firstAt, int secondAt, boolean zipped, Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int SIZE = SHAPE.size();
    private static final int QUARTER = SIZE / 4;
    private static final int LOW_RE = SHAPE.lower().real();
    private static final int LOW_IM = SHAPE.lower().imag();
    private static final int LOW_STEP = SHAPE.lower().step();
    private static final boolean LOW_PLUS = SHAPE.lower().sign() > 0;
    private static final int HIGH_RE = SHAPE.upper().real();
    private static final int HIGH_IM = SHAPE.upper().imag();
    private static final int HIGH_STEP = SHAPE.upper().step();
    private static final boolean HIGH_PLUS = SHAPE.upper().sign() > 0;
    private static final int FIRST = SHAPE.firstAt();
    private static final int SECOND = SHAPE.secondAt();
    private static final boolean ZIPPED = SHAPE.zipped();

    /** For each of the first butterflies, the factors of its four inputs. */
    private final float[] turns;

    private final RowKernel[] passes;

    /** For each column, the weights of its bin's parts in the two outputs. */
    private final float[] weights;

    private final int[] places = new int[QUARTER];
    private final float[] work = new float[2 * SIZE];

    ScalarDft(float[] turns, RowKernel[] passes, float[] weights) {
        this.turns = turns;
        this.passes = passes;
        this.weights = weights;
        for (int n = 0; n < QUARTER; n++) {
            places[n] = 2 * BitReversal.reversed(n, SIZE);
        }
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        for (int f = 0; f < frames; f++) {
            gather(in, inAt + f * SHAPE.strides().in(), turns, places, work);
            for (RowKernel pass : passes) {
                pass.apply(work, 0, work, 0, 1);
            }
            combine(work, weights, out, outAt + f * SHAPE.strides().out());
        }
    }

    private static void gather(float[] x, int at, float[] t, int[] places, float[] z) {
        for (int n = 0; n < QUARTER; n++) {
            int low = at + LOW_STEP * n;
            int high = at + HIGH_STEP * n;
            float re = x[low + LOW_RE];
            float im = x[low + LOW_IM];
            float aRe = real(re, im, t[8 * n], t[8 * n + 1], LOW_PLUS);
            float aIm = imag(re, im, t[8 * n], t[8 * n + 1], LOW_PLUS);
            re = x[high + HIGH_RE];
            im = x[high + HIGH_IM];
            float bRe = real(re, im, t[8 * n + 4], t[8 * n + 5], HIGH_PLUS);
            float bIm = imag(re, im, t[8 * n + 4], t[8 * n + 5], HIGH_PLUS);
            re = x[low + (LOW_RE + LOW_STEP * QUARTER)];
            im = x[low + (LOW_IM + LOW_STEP * QUARTER)];
            float cRe = real(re, im, t[8 * n + 2], t[8 * n + 3], LOW_PLUS);
            float cIm = imag(re, im, t[8 * n + 2], t[8 * n + 3], LOW_PLUS);
            re = x[high + (HIGH_RE + HIGH_STEP * QUARTER)];
            im = x[high + (HIGH_IM + HIGH_STEP * QUARTER)];
            float dRe = real(re, im, t[8 * n + 6], t[8 * n + 7], HIGH_PLUS);
            float dIm = imag(re, im, t[8 * n + 6], t[8 * n + 7], HIGH_PLUS);
            int to = places[n];
            z[to] = (aRe + bRe) + (cRe + dRe);
            z[to + 7] = (aIm - bIm) - (cRe - dRe);
            z[to + 1] = (aIm + bIm) + (cIm + dIm);
            z[to + 2] = (aRe - bRe) - (cIm - dIm);
            z[to + 3] = (aIm - bIm) + (cRe - dRe);
            z[to + 4] = (aRe + bRe) - (cRe + dRe);
            z[to + 5] = (aIm + bIm) - (cIm + dIm);
            z[to + 6] = (aRe - bRe) + (cIm - dIm);
        }
    }

    private static float real(float re, float im, float cos, float sin, boolean plus) {
        return plus ? re * cos - im * sin : re * cos + im * sin;
    }

    private static float imag(float re, float im, float cos, float sin, boolean plus) {
        return plus ? re * sin + im * cos : re * sin - im * cos;
    }

    private static void combine(float[] z, float[] w, float[] out, int at) {
        for (int i = 0; i < SIZE; i += 2) {
            int even = ZIPPED ? i : 2 * i;
            int odd = ZIPPED ? 2 * SIZE - 2 - i : 2 * i + 2;
            float re = z[even];
            float im = z[even + 1];
            float oddRe = z[odd];
            float oddIm = z[odd + 1];
            out[at + i + FIRST] = w[4 * i] * re + w[4 * i + 1] * im;
            out[at + i + SECOND] = w[4 * i + 2] * re + w[4 * i + 3] * im;
            out[at + i + (FIRST + 1)] = w[4 * i + 4] * oddRe + w[4 * i + 5] * oddIm;
            out[at + i + (SECOND + 1)] = w[4 * i + 6] * oddRe + w[4 * i + 7] * oddIm;
        }
    }
}
