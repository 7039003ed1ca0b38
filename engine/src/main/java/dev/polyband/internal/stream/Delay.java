package dev.polyband.internal.stream;

import java.util.Arrays;

/** Delays all bands by one time. Once it is made, it allocates nothing. */
public final class Delay {
    private static final int CHUNK = 2048;

    /** By channel and group, as are the places of their oldest floats. */
    private final float[][][] rings;

    private final int[][] oldest;
    private final float[] spare;

    /** The audio samples are a multiple of the layout's latency step. */
    public Delay(Layout layout, int samples) {
        int channels = samples == 0 ? 0 : layout.channels();
        rings = new float[channels][][];
        oldest = new int[channels][];
        spare = new float[samples == 0 ? 0 : CHUNK];
        if (channels > 0) {
            Block shape = new Block(layout);
            for (int channel = 0; channel < channels; channel++) {
                rings[channel] = new float[shape.groups(0).length][];
                Arrays.setAll(rings[channel], group -> new float[shape.floatsFor(group, samples)]);
                oldest[channel] = new int[rings[channel].length];
            }
        }
    }

    public void process(Block block) {
        for (int channel = 0; channel < rings.length; channel++) {
            process(block, channel);
        }
    }

    public void process(Block block, int channel) {
        for (int group = 0; rings.length > 0 && group < rings[channel].length; group++) {
            float[] values = block.groups(channel)[group];
            float[] ring = rings[channel][group];
            int place = oldest[channel][group];
            int at = block.origin(channel);
            int end = at + block.floats(group);
            while (at < end) {
                int count = Math.min(Math.min(end - at, ring.length - place), CHUNK);
                System.arraycopy(ring, place, spare, 0, count);
                System.arraycopy(values, at, ring, place, count);
                System.arraycopy(spare, 0, values, at, count);
                at += count;
                place = place + count == ring.length ? 0 : place + count;
            }
            oldest[channel][group] = place;
        }
    }

    /** Takes what a delay of the same layout and time holds. */
    public void copy(Delay other) {
        for (int channel = 0; channel < rings.length; channel++) {
            for (int group = 0; group < rings[channel].length; group++) {
                System.arraycopy(
                        other.rings[channel][group], 0, rings[channel][group], 0, rings[channel][group].length);
                oldest[channel][group] = other.oldest[channel][group];
            }
        }
    }

    public void reset() {
        for (float[][] channel : rings) {
            for (float[] ring : channel) {
                Arrays.fill(ring, 0);
            }
        }
    }
}
