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
            Block shape = EmptyBlocks.of(layout);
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
        process(block, block, channel);
    }

    /** Makes another block of the same shape the delayed input, which is left as it is. */
    public void process(Block input, Block output) {
        if (rings.length == 0) {
            output.copyFrom(input);
            return;
        }
        output.copyTiming(input);
        for (int channel = 0; channel < rings.length; channel++) {
            process(input, output, channel);
        }
    }

    private void process(Block input, Block output, int channel) {
        for (int group = 0; rings.length > 0 && group < rings[channel].length; group++) {
            float[] from = input.groups(channel)[group];
            float[] to = output.groups(channel)[group];
            float[] ring = rings[channel][group];
            int place = oldest[channel][group];
            int shift = output.origin(channel) - input.origin(channel);
            int at = input.origin(channel);
            int end = at + input.floats(group);
            while (at < end) {
                int count = Math.min(Math.min(end - at, ring.length - place), CHUNK);
                if (input == output) {
                    System.arraycopy(ring, place, spare, 0, count);
                    System.arraycopy(from, at, ring, place, count);
                    System.arraycopy(spare, 0, to, at, count);
                } else {
                    System.arraycopy(ring, place, to, at + shift, count);
                    System.arraycopy(from, at, ring, place, count);
                }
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
