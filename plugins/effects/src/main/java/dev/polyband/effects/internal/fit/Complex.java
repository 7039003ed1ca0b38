package dev.polyband.effects.internal.fit;

/**
 * A complex number, for work off the audio thread. Each method makes its result in one place, since the JIT compiler keeps an
 * object off the heap only then.
 */
public record Complex(double re, double im) {
    public static Complex polar(double size, double angle) {
        return new Complex(angle == 0 ? size : size * Math.cos(angle), angle == 0 ? 0 : size * Math.sin(angle));
    }

    /** Returns the response {@code Σ taps[n]·exp(−j·angle·n)} of an FIR filter. */
    static Complex response(double[] real, double[] imag, double angle) {
        double cos = real.length == 1 ? 0 : Math.cos(angle);
        double sin = real.length == 1 ? 0 : Math.sin(angle);
        double re = 0;
        double im = 0;
        for (int n = real.length - 1; n >= 0; n--) {
            double next = re * cos + im * sin + real[n];
            im = im * cos - re * sin + imag[n];
            re = next;
        }
        return new Complex(re, im);
    }

    public Complex minus(Complex other) {
        return new Complex(re - other.re, im - other.im);
    }

    public Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    public Complex times(double factor) {
        return new Complex(re * factor, im * factor);
    }

    public Complex over(Complex other) {
        return times(other.conjugate()).times(1 / other.power());
    }

    Complex conjugate() {
        return new Complex(re, -im);
    }

    public double power() {
        return re * re + im * im;
    }

    public double size() {
        return Math.sqrt(power());
    }
}
