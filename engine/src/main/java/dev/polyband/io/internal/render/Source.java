package dev.polyband.io.internal.render;

import java.io.IOException;
import java.util.Arrays;

/** Audio to be read, as one array a channel. */
@FunctionalInterface
public interface Source {
    /** Returns the samples read a channel, which are fewer than {@code length} only at the end. */
    int read(float[][] audio, int offset, int length) throws IOException;

    static Source of(float[][] audio) {
        Source nothing = (rest, offset, length) -> 0;
        return nothing.after(audio, audio.length == 0 ? 0 : audio[0].length);
    }

    /** Fills the start of the arrays, with silence after the end. */
    default void fill(float[][] audio, int length) throws IOException {
        int read = read(audio, 0, length);
        for (float[] channel : audio) {
            Arrays.fill(channel, read, length, 0);
        }
    }

    /** Returns a source that gives the first frames of some arrays, and then those of this one. */
    default Source after(float[][] head, int frames) {
        int[] given = {0};
        return (audio, offset, length) -> {
            int count = Math.min(length, frames - given[0]);
            for (int c = 0; c < head.length; c++) {
                System.arraycopy(head[c], given[0], audio[c], offset, count);
            }
            given[0] += count;
            return count + read(audio, offset + count, length - count);
        };
    }
}
