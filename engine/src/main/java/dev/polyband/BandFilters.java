package dev.polyband;

/** The impulse responses of one band. Each call makes a new array; imaginary parts of a real band are zero. */
public interface BandFilters {
    /** Returns the real part of {@code h_k}. */
    double[] analysis();

    /** Returns the imaginary part of {@code h_k}. */
    double[] analysisImag();

    /** Returns the real part of {@code f_k}. */
    double[] synthesis();

    /** Returns the imaginary part of {@code f_k}. */
    double[] synthesisImag();
}
