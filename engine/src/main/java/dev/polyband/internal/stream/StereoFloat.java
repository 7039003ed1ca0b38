package dev.polyband.internal.stream;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;

/** Converts 32-bit floating-point stereo. The bits cross over in bulk, so that the search for NaN is vectorised. */
final class StereoFloat implements StereoCodec {
    private static final int FRAME_BYTES = 8;
    private static final int EXPONENT = 0x7f80_0000;
    private static final int EXPONENT_STEP = 0x80_0000;

    private final ByteBuffer bits =
            ByteBuffer.allocate(FRAME_BYTES * MOST_FRAMES).order(ByteOrder.LITTLE_ENDIAN);
    private final IntBuffer asInts = bits.asIntBuffer();
    private final FloatBuffer asFloats = bits.asFloatBuffer();
    private final int[] words = new int[2 * MOST_FRAMES];
    private final float[] samples = new float[2 * MOST_FRAMES];

    @Override
    public boolean decode(byte[] bytes, int at, float[][] audio, int offset, int frames) {
        bits.put(0, bytes, at, FRAME_BYTES * frames);
        if (!areFinite(2 * frames)) {
            return false;
        }
        asFloats.get(0, samples, 0, 2 * frames);
        part(samples, audio[0], audio[1], offset, frames);
        return true;
    }

    @Override
    public boolean encode(float[][] audio, int offset, int frames, byte[] bytes, int at) {
        join(audio[0], audio[1], offset, frames, samples);
        asFloats.put(0, samples, 0, 2 * frames);
        if (!areFinite(2 * frames)) {
            return false;
        }
        bits.get(0, bytes, at, FRAME_BYTES * frames);
        return true;
    }

    private boolean areFinite(int count) {
        asInts.get(0, words, 0, count);
        return carries(words, count) >= 0;
    }

    /** Only an exponent of all ones carries into the sign. */
    private static int carries(int[] words, int count) {
        int any = 0;
        for (int n = 0; n < count; n++) {
            any |= (words[n] & EXPONENT) + EXPONENT_STEP;
        }
        return any;
    }

    private static void part(float[] both, float[] left, float[] right, int offset, int frames) {
        for (int n = 0; n < frames; n++) {
            left[offset + n] = both[2 * n];
            right[offset + n] = both[2 * n + 1];
        }
    }

    private static void join(float[] left, float[] right, int offset, int frames, float[] both) {
        for (int n = 0; n < frames; n++) {
            both[2 * n] = left[offset + n];
            both[2 * n + 1] = right[offset + n];
        }
    }
}
