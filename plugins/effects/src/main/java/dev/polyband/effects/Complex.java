package dev.polyband.effects;

/** A complex number, for work off the audio thread. */
record Complex(double re, double im) {
    static Complex polar(double size, double angle) {
        return angle == 0 ? new Complex(size, 0) : new Complex(size * Math.cos(angle), size * Math.sin(angle));
    }

    /** Returns the response {@code Σ taps[n]·exp(−j·angle·n)} of an FIR filter. */
    static Complex response(double[] real, double[] imag, double angle) {
        if (real.length == 1) {
            return new Complex(real[0], imag[0]);
        }
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        double re = 0;
        double im = 0;
        for (int n = real.length - 1; n >= 0; n--) {
            double next = re * cos + im * sin + real[n];
            im = im * cos - re * sin + imag[n];
            re = next;
        }
        return new Complex(re, im);
    }

    Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    Complex minus(Complex other) {
        return new Complex(re - other.re, im - other.im);
    }

    Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    Complex times(double factor) {
        return new Complex(re * factor, im * factor);
    }

    Complex over(Complex other) {
        return times(other.conjugate()).times(1 / other.power());
    }

    Complex conjugate() {
        return new Complex(re, -im);
    }

    double power() {
        return re * re + im * im;
    }

    double size() {
        return Math.sqrt(power());
    }
}
