package dev.polyband.internal.stream;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;

/**
 * Converts little-endian 16-bit stereo, the commonest format, in loops that C2 vectorises by itself. A frame is one int,
 * so shifts part and join the channels. C2 in Java 17 vectorises no cast between ints and floats, so their bits cross over in bulk
 * copies, and {@link #BIAS_16} does the converting.
 */
final class Stereo16 implements StereoCodec {
    /** Around this value, a float's last bit is one step of 16-bit audio. Adding it is thrice as fast as a conversion. */
    static final float BIAS_16 = 0x1.8p8f;

    private static final int BIAS_BITS = Float.floatToRawIntBits(BIAS_16);

    private final ByteBuffer bits =
            ByteBuffer.allocate(Integer.BYTES * MOST_FRAMES).order(ByteOrder.LITTLE_ENDIAN);
    private final IntBuffer asInts = bits.asIntBuffer();
    private final FloatBuffer asFloats = bits.asFloatBuffer();
    private final int[] left = new int[MOST_FRAMES];
    private final int[] right = new int[MOST_FRAMES];
    private final float[] biased = new float[MOST_FRAMES];

    @Override
    public boolean decode(byte[] bytes, int at, float[][] audio, int offset, int frames) {
        bits.put(0, bytes, at, Integer.BYTES * frames);
        asInts.get(0, left, 0, frames);
        part(left, right, frames);
        toFloats(left, audio[0], offset, frames);
        toFloats(right, audio[1], offset, frames);
        return true;
    }

    @Override
    public boolean encode(float[][] audio, int offset, int frames, byte[] bytes, int at) {
        if (!toInts(audio[0], offset, frames, left) || !toInts(audio[1], offset, frames, right)) {
            return false;
        }
        join(left, right, frames);
        asInts.put(0, left, 0, frames);
        bits.get(0, bytes, at, Integer.BYTES * frames);
        return true;
    }

    private void toFloats(int[] values, float[] samples, int offset, int frames) {
        asInts.put(0, values, 0, frames);
        asFloats.get(0, samples, offset, frames);
        add(-BIAS_16, samples, offset, offset + frames);
    }

    private boolean toInts(float[] samples, int offset, int frames, int[] values) {
        System.arraycopy(samples, offset, biased, 0, frames);
        add(BIAS_16, biased, 0, frames);
        asFloats.put(0, biased, 0, frames);
        asInts.get(0, values, 0, frames);
        return fit(values, frames);
    }

    private static void add(float bias, float[] samples, int from, int to) {
        for (int n = from; n < to; n++) {
            samples[n] += bias;
        }
    }

    private static void part(int[] frames, int[] right, int count) {
        for (int n = 0; n < count; n++) {
            int frame = frames[n];
            right[n] = (frame >> 16) + BIAS_BITS;
            frames[n] = (frame << 16 >> 16) + BIAS_BITS;
        }
    }

    private static boolean fit(int[] values, int count) {
        int excess = 0;
        for (int n = 0; n < count; n++) {
            excess |= (values[n] - (BIAS_BITS + Short.MIN_VALUE)) >>> 16;
        }
        return excess == 0;
    }

    /** The low half of the bias is zero. */
    private static void join(int[] left, int[] right, int count) {
        for (int n = 0; n < count; n++) {
            left[n] = (left[n] & 0xffff) | (right[n] << 16);
        }
    }
}
