package dev.polyband.effects.internal.voice;

/** A row of complex values, with arithmetic in loops that the JIT compiler vectorises. {@code a*} is the conjugate. */
final class ComplexRow {
    /** A sum with this constant, less the constant, is zero for any value that is close to being subnormal. */
    private static final float FLUSH = 1e-10f;

    final float[] real;
    final float[] imag;

    ComplexRow(int length) {
        this(new float[length], new float[length]);
    }

    ComplexRow(float[] real, float[] imag) {
        this.real = real;
        this.imag = imag;
    }

    static void clear(ComplexRow[] rows) {
        for (ComplexRow row : rows) {
            row.clear();
        }
    }

    static void copy(ComplexRow[] target, ComplexRow[] source) {
        for (int i = 0; i < target.length; i++) {
            target[i].copy(source[i]);
        }
    }

    void clear() {
        Rows.clear(real);
        Rows.clear(imag);
    }

    void copy(ComplexRow source) {
        Rows.copy(real, source.real);
        Rows.copy(imag, source.imag);
    }

    /** Copies {@code count} values, as {@link System#arraycopy} does. */
    void copy(int at, ComplexRow source, int from, int count) {
        System.arraycopy(source.real, from, real, at, count);
        System.arraycopy(source.imag, from, imag, at, count);
    }

    /** Moves the values on to make room at the start for a short row, and loses those at the end. */
    void push(ComplexRow first) {
        copy(first.real.length, this, 0, real.length - first.real.length);
        copy(0, first, 0, first.real.length);
    }

    void repeat(ComplexRow source) {
        Rows.repeat(real, source.real);
        Rows.repeat(imag, source.imag);
    }

    /** Rounds to steps of about 1e-17, so that neither a value nor a product of two is subnormal. */
    void flush() {
        flush(real);
        flush(imag);
    }

    private static void flush(float[] values) {
        for (int k = 0; k < values.length; k++) {
            values[k] = values[k] + FLUSH - FLUSH;
        }
    }

    /** Clips at 120 dB above full scale, so that products stay finite, and flushes. */
    void limit() {
        Rows.clamp(real, -1e6f, 1e6f);
        Rows.clamp(imag, -1e6f, 1e6f);
        flush();
    }

    /** Returns one value as {@link #limit} would leave it. */
    static float limited(float value) {
        return (value > 1e6f ? 1e6f : value < -1e6f ? -1e6f : value) + FLUSH - FLUSH;
    }

    /** {@code this = a − this}. */
    void subtractFrom(ComplexRow a) {
        scale(this, -1);
        add(a, 1);
    }

    void scale(ComplexRow source, float factor) {
        Rows.scale(real, source.real, factor);
        Rows.scale(imag, source.imag, factor);
    }

    void scale(ComplexRow source, float[] factors) {
        Rows.multiply(real, source.real, factors);
        Rows.multiply(imag, source.imag, factors);
    }

    void add(ComplexRow values, float factor) {
        Rows.add(real, values.real, factor);
        Rows.add(imag, values.imag, factor);
    }

    /** Writes {@code |this|²}, which is at least {@link Rows#SILENCE}. */
    void power(float[] power) {
        for (int k = 0; k < power.length; k++) {
            power[k] = real[k] * real[k] + imag[k] * imag[k] + Rows.SILENCE;
        }
    }

    /** {@code sum += Re(this·b*)}. */
    void addDot(float[] sum, ComplexRow b) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += real[k] * b.real[k] + imag[k] * b.imag[k];
        }
    }

    /** {@code this += a·b}. */
    void addProduct(ComplexRow a, ComplexRow b) {
        addProduct(real, imag, a.real, a.imag, b.real, b.imag);
    }

    /** {@code this += a·b*}. With the parts of this row and of {@code a} swapped, that is a plain product. */
    void addCorrelation(ComplexRow a, ComplexRow b) {
        addProduct(imag, real, a.imag, a.real, b.real, b.imag);
    }

    private static void addProduct(float[] re, float[] im, float[] aRe, float[] aIm, float[] bRe, float[] bIm) {
        for (int k = 0; k < re.length; k++) {
            float p = aRe[k];
            float q = aIm[k];
            float r = bRe[k];
            float s = bIm[k];
            re[k] += p * r - q * s;
            im[k] += p * s + q * r;
        }
    }
}
