package dev.polyband;

/** The impulse responses of one band. Each call makes a new array. Imaginary parts of a real band are zero, unless
 * it is shifted. An IIR filter is cut off where it has fallen below 1e-14. */
public interface BandFilters {
    /** Returns the real part of {@code h_k}. */
    double[] analysis();

    /** Returns the imaginary part of {@code h_k}. */
    double[] analysisImag();

    /** Returns the real part of {@code f_k}. */
    double[] synthesis();

    /** Returns the imaginary part of {@code f_k}. */
    double[] synthesisImag();

    /**
     * Returns 0, or for a real band that is shifted before it is decimated, the shift {@code s} in radians a sample. With
     * {@code c = exp(j·s·m·D)}, its samples are then {@code Re(c·v[m])}, and synthesis multiplies them by the conjugate of {@code c}.
     */
    default double shift() {
        return 0;
    }
}
