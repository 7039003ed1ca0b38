package dev.polyband.internal.groups;

/** For designing filters, off the audio thread. */
record Complex(double re, double im) {
    static final Complex ONE = new Complex(1, 0);

    static Complex polar(double size, double angle) {
        return new Complex(size * Math.cos(angle), size * Math.sin(angle));
    }

    Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    Complex minus(Complex other) {
        return new Complex(re - other.re, im - other.im);
    }

    Complex times(double factor) {
        return new Complex(re * factor, im * factor);
    }

    Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    Complex over(Complex other) {
        return times(other.conjugate()).times(1 / (other.re * other.re + other.im * other.im));
    }

    /** Puts it into a cell of some lanes. */
    void store(float[] cells, int at, int lanes) {
        cells[at] = (float) re;
        cells[at + lanes] = (float) im;
    }

    Complex conjugate() {
        return new Complex(re, -im);
    }
}
