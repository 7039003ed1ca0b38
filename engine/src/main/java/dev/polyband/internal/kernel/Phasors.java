package dev.polyband.internal.kernel;

import java.util.function.IntToDoubleFunction;

/** A table of complex factors, computed in double and kept as floats. */
public final class Phasors {
    private final float[] table;

    Phasors(double[] interleaved) {
        table = new float[interleaved.length];
        for (int i = 0; i < table.length; i++) {
            table[i] = (float) interleaved[i];
        }
    }

    /** Returns {@code exp(j·radians(n))} for {@code n < count}. */
    public static Phasors ofAngles(int count, IntToDoubleFunction radians) {
        double[] values = new double[2 * count];
        for (int n = 0; n < count; n++) {
            values[2 * n] = Math.cos(radians.applyAsDouble(n));
            values[2 * n + 1] = Math.sin(radians.applyAsDouble(n));
        }
        return new Phasors(values);
    }

    /** Returns the real part of factor {@code n} times {@code re + j·im}. */
    public float real(int n, float re, float im) {
        return re * table[2 * n] - im * table[2 * n + 1];
    }

    /** Returns the imaginary part of factor {@code n} times {@code re + j·im}. */
    public float imag(int n, float re, float im) {
        return re * table[2 * n + 1] + im * table[2 * n];
    }

    /** Multiplies interleaved values by the whole table. {@code out} may be {@code in}. */
    void multiply(float[] in, float[] out) {
        for (int n = 0; n < table.length / 2; n++) {
            float re = in[2 * n];
            float im = in[2 * n + 1];
            out[2 * n] = real(n, re, im);
            out[2 * n + 1] = imag(n, re, im);
        }
    }
}
