package dev.polyband.live.internal;

import java.util.Arrays;

/** Joins streams of different channel counts. */
public final class ChannelMap {
    private ChannelMap() {}

    /** Too few channels repeat in turn; too many are averaged in turn. So mono goes to both sides, and back. */
    public static void copy(float[][] from, float[][] to, int frames) {
        for (int channel = 0; channel < to.length; channel++) {
            float[] out = to[channel];
            System.arraycopy(from[channel % from.length], 0, out, 0, frames);
            int count = 1;
            for (int other = channel + to.length; other < from.length; other += to.length) {
                count++;
                for (int n = 0; n < frames; n++) {
                    out[n] += (from[other][n] - out[n]) / count;
                }
            }
        }
    }

    public static void silence(float[][] audio, int from, int to) {
        for (float[] channel : audio) {
            Arrays.fill(channel, from, to, 0);
        }
    }
}
