package dev.polyband;

/**
 * One band of one channel of a {@link Subbands} block, in time order, scaled as {@link Bank} defines.
 *
 * <p>No method allocates. Only Polyband implements this interface; it may gain methods.
 */
public interface BandSamples {
    /** Returns how many samples the band has in the current block. */
    int length();

    /** Returns a sample, or its real part. */
    float real(int index);

    /** Returns a sample's imaginary part, which is 0 in a real band. */
    float imag(int index);

    /** Replaces a sample with a real value. */
    default void set(int index, float value) {
        set(index, value, 0);
    }

    /** Replaces a sample. A real band ignores {@code imag}, so that one hook can serve both kinds. */
    void set(int index, float real, float imag);
}
