package dev.polyband.internal.kernel;

import java.lang.invoke.MethodHandles;

/**
 * The transform that {@link PairedDft} plans, as an FFT decimated in time. Reading the row, reversing the bits and the
 * first butterflies are one pass, as are the last butterflies and writing the outputs, which is why it beats a library's FFT. A template for {@link Specializer}.
 */
final class ScalarDft implements RowKernel {
    /** The values {@code in[real + step·i] + j·sign·in[imag + step·i]}. */
    record Run(int real, int imag, int step, int sign) {}

    record Shape(int size, Run lower, Run upper, int firstAt, int secondAt, boolean zipped, Strides strides) {}

    /** The floats in {@link #weights} for one butterfly. */
    static final int ENTRY = 22;

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int SIZE = SHAPE.size();
    private static final int QUARTER = SIZE / 4;
    private static final int APART = 2 * QUARTER;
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

    /** The factors of the inputs from the second, third and fourth quarter, which all the first butterflies share. */
    private final float[] turns;

    private final RowKernel[] passes;

    /** For each of the last butterflies: the factors of three inputs, and the weights of four bins' parts in the two outputs. */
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
        float cCos = t[0];
        float cSin = t[1];
        float bCos = t[2];
        float bSin = t[3];
        float dCos = t[4];
        float dSin = t[5];
        for (int n = 0; n < QUARTER; n++) {
            int low = at + LOW_STEP * n;
            int high = at + HIGH_STEP * n;
            float aRe = x[low + LOW_RE];
            float aIm = LOW_PLUS ? x[low + LOW_IM] : -x[low + LOW_IM];
            float re = x[high + HIGH_RE];
            float im = x[high + HIGH_IM];
            float bRe = real(re, im, bCos, bSin, HIGH_PLUS);
            float bIm = imag(re, im, bCos, bSin, HIGH_PLUS);
            re = x[low + (LOW_RE + LOW_STEP * QUARTER)];
            im = x[low + (LOW_IM + LOW_STEP * QUARTER)];
            float cRe = real(re, im, cCos, cSin, LOW_PLUS);
            float cIm = imag(re, im, cCos, cSin, LOW_PLUS);
            re = x[high + (HIGH_RE + HIGH_STEP * QUARTER)];
            im = x[high + (HIGH_IM + HIGH_STEP * QUARTER)];
            float dRe = real(re, im, dCos, dSin, HIGH_PLUS);
            float dIm = imag(re, im, dCos, dSin, HIGH_PLUS);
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
        for (int k = 0; k < QUARTER; k++) {
            int t = ENTRY * k;
            float aRe = z[2 * k];
            float aIm = z[2 * k + 1];
            float re = z[2 * k + APART];
            float im = z[2 * k + (APART + 1)];
            float bRe = re * w[t] - im * w[t + 1];
            float bIm = re * w[t + 1] + im * w[t];
            re = z[2 * k + 2 * APART];
            im = z[2 * k + (2 * APART + 1)];
            float cRe = re * w[t + 2] - im * w[t + 3];
            float cIm = re * w[t + 3] + im * w[t + 2];
            re = z[2 * k + 3 * APART];
            im = z[2 * k + (3 * APART + 1)];
            float dRe = re * w[t + 4] - im * w[t + 5];
            float dIm = re * w[t + 5] + im * w[t + 4];
            int low = at + (ZIPPED ? 2 * k : k);
            int high = at + (ZIPPED ? SIZE - 1 - 2 * k : SIZE / 2 + k);
            put((aRe + bRe) + (cRe + dRe), (aIm + bIm) + (cIm + dIm), w, t + 6, out, low);
            put((aRe - bRe) - (cIm - dIm), (aIm - bIm) + (cRe - dRe), w, t + 10, out, low + (ZIPPED ? APART : QUARTER));
            put((aRe + bRe) - (cRe + dRe), (aIm + bIm) - (cIm + dIm), w, t + 14, out, high);
            put(
                    (aRe - bRe) + (cIm - dIm),
                    (aIm - bIm) - (cRe - dRe),
                    w,
                    t + 18,
                    out,
                    high + (ZIPPED ? -APART : QUARTER));
        }
    }

    private static void put(float re, float im, float[] w, int t, float[] out, int at) {
        float first = w[t] * re + w[t + 1] * im;
        out[at + SECOND] = w[t + 2] * re + w[t + 3] * im;
        out[at + FIRST] = first;
    }
}
