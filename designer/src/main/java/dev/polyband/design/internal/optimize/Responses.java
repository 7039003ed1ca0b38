package dev.polyband.design.internal.optimize;

/** The lowpass filters of a bank at fixed frequencies, as functions of the unknowns. */
public interface Responses {
    /** Returns the number of values: frequencies times filters, filter by filter. */
    int count();

    /** Returns the values, with real and imaginary parts interleaved. */
    double[] values(double[] unknowns);

    /** Returns the gradients of one value's real and imaginary part. */
    double[][] gradients(double[] unknowns, int index);
}
