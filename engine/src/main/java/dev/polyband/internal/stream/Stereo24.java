package dev.polyband.internal.stream;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;

/** Converts 24-bit stereo two frames at a time, which fill three ints. It rounds in vectorised loops, as {@link Stereo16} does. */
final class Stereo24 implements StereoCodec {
    private static final int FRAME_BYTES = 6;
    private static final int ONE_BITS = Float.floatToRawIntBits(1);

    private final ByteBuffer bits =
            ByteBuffer.allocate(FRAME_BYTES * MOST_FRAMES).order(ByteOrder.LITTLE_ENDIAN);
    private final IntBuffer asInts = bits.asIntBuffer();
    private final FloatBuffer asFloats = bits.asFloatBuffer();
    private final int[] words = new int[3 * MOST_FRAMES / 2];
    private final int[] left = new int[MOST_FRAMES];
    private final int[] right = new int[MOST_FRAMES];
    private final float[] first = new float[MOST_FRAMES];
    private final float[] second = new float[MOST_FRAMES];

    @Override
    public boolean decode(byte[] bytes, int at, float[][] audio, int offset, int frames) {
        int pairs = (frames + 1) / 2;
        bits.put(0, bytes, at, FRAME_BYTES * frames);
        asInts.get(0, words, 0, 3 * pairs);
        unpack(words, first, second, pairs);
        scale(first, second, frames);
        System.arraycopy(first, 0, audio[0], offset, frames);
        System.arraycopy(second, 0, audio[1], offset, frames);
        return true;
    }

    @Override
    public boolean encode(float[][] audio, int offset, int frames, byte[] bytes, int at) {
        if (!toInts(audio[0], offset, frames, left) || !toInts(audio[1], offset, frames, right)) {
            return false;
        }
        int pairs = (frames + 1) / 2;
        pack(left, right, words, pairs);
        asInts.put(0, words, 0, 3 * pairs);
        bits.get(0, bytes, at, FRAME_BYTES * frames);
        return true;
    }

    /** From 1 to 2, a float's last bit is one step of 24-bit audio. That holds a magnitude, and the sign goes apart. */
    private boolean toInts(float[] samples, int offset, int frames, int[] values) {
        asFloats.put(0, samples, offset, frames);
        asInts.get(0, words, 0, frames);
        System.arraycopy(samples, offset, first, 0, frames);
        raise(first, frames);
        asFloats.put(0, first, 0, frames);
        asInts.get(0, values, 0, frames);
        if (!fit(values, frames)) {
            return false;
        }
        sign(values, words, frames);
        return true;
    }

    private static void raise(float[] samples, int count) {
        for (int n = 0; n < count; n++) {
            samples[n] = Math.abs(samples[n]) + 1;
        }
    }

    private static boolean fit(int[] raised, int count) {
        int excess = 0;
        for (int n = 0; n < count; n++) {
            excess |= (raised[n] - ONE_BITS) >>> 23;
        }
        return excess == 0;
    }

    private static void sign(int[] raised, int[] signs, int count) {
        for (int n = 0; n < count; n++) {
            int negative = signs[n] >> 31;
            raised[n] = (((raised[n] - ONE_BITS) ^ negative) - negative) & 0xff_ffff;
        }
    }

    private static void pack(int[] left, int[] right, int[] words, int pairs) {
        for (int n = 0; n < pairs; n++) {
            int b = right[2 * n];
            int c = left[2 * n + 1];
            words[3 * n] = left[2 * n] | b << 24;
            words[3 * n + 1] = b >> 8 | c << 16;
            words[3 * n + 2] = c >> 16 | right[2 * n + 1] << 8;
        }
    }

    private static void unpack(int[] words, float[] left, float[] right, int pairs) {
        for (int n = 0; n < pairs; n++) {
            int a = words[3 * n];
            int b = words[3 * n + 1];
            int c = words[3 * n + 2];
            left[2 * n] = (float) (a << 8 >> 8);
            right[2 * n] = (float) ((a >>> 16 | b << 16) >> 8);
            left[2 * n + 1] = (float) ((b >>> 8 | c << 24) >> 8);
            right[2 * n + 1] = (float) (c >> 8);
        }
    }

    private static void scale(float[] left, float[] right, int count) {
        for (int n = 0; n < count; n++) {
            left[n] *= 0x1p-23f;
            right[n] *= 0x1p-23f;
        }
    }
}
