package dev.polyband.internal.stream;

/** A fast way to convert one little-endian stereo encoding, for audio that needs no clipping or repair. */
interface StereoCodec {
    /** All the scratch space then fits the first-level cache. */
    int MOST_FRAMES = 1024;

    /** Returns false, with nothing written, if a sample is not finite. */
    boolean decode(byte[] bytes, int at, float[][] audio, int offset, int frames);

    /** Returns false, with nothing written, if a sample may clip or is not finite. */
    boolean encode(float[][] audio, int offset, int frames, byte[] bytes, int at);
}
