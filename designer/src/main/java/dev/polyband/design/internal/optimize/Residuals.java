package dev.polyband.design.internal.optimize;

/**
 * A bank's reconstruction errors: sequences that are quadratic in the taps, each the impulse response of one unwanted
 * transfer function, and each with a limit on that function's magnitude.
 */
public interface Residuals {
    /** Returns the limit of each sequence; 0 demands that it vanish. Sequences that share a limit tighten together. */
    double[] limits();

    /** Returns the length and symmetry of every sequence. */
    Symmetry shape();

    /** Returns the sequences. */
    double[][] values(double[] taps);

    /** Returns their purely quadratic part. */
    double[][] quadratic(double[] taps);

    /** Returns the gradient of one entry of one sequence. */
    double[] gradient(double[] taps, int sequence, int index);
}
