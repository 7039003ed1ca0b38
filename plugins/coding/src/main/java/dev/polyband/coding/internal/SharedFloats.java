package dev.polyband.coding.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;

/** A NumPy array of floats, read and written where it lies. It may be used only while Python holds that array. */
public final class SharedFloats {
    /** A buffer holds under 2 GB, so an array is seen through windows of this many floats. */
    public static final int WINDOW = 1 << 28;

    private final FloatBuffer[] windows;

    public SharedFloats(ByteBuffer... bytes) {
        windows = Arrays.stream(bytes)
                .map(window -> window.order(ByteOrder.nativeOrder()).asFloatBuffer())
                .toArray(FloatBuffer[]::new);
    }

    /** Returns a copy of the whole array, as rows of one length. */
    public float[][] rows(int count, int length) {
        float[][] rows = new float[count][length];
        for (int row = 0; row < count; row++) {
            read((long) row * length, rows[row], 0, length);
        }
        return rows;
    }

    /** The reverse of {@link #rows}. */
    public void fill(float[][] rows) {
        for (int row = 0; row < rows.length; row++) {
            write((long) row * rows[row].length, rows[row], 0, rows[row].length);
        }
    }

    void read(long start, float[] to, int offset, int length) {
        for (int done = 0, count; done < length; done += count) {
            int at = (int) ((start + done) % WINDOW);
            count = Math.min(length - done, WINDOW - at);
            windows[(int) ((start + done) / WINDOW)].get(at, to, offset + done, count);
        }
    }

    void write(long start, float[] from, int offset, int length) {
        for (int done = 0, count; done < length; done += count) {
            int at = (int) ((start + done) % WINDOW);
            count = Math.min(length - done, WINDOW - at);
            windows[(int) ((start + done) / WINDOW)].put(at, from, offset + done, count);
        }
    }
}
