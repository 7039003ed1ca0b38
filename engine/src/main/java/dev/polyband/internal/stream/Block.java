package dev.polyband.internal.stream;

import dev.polyband.Subbands;

/** What the hosts of hooks need of a block. Other blocks passed in have the same layout. Nothing here allocates. */
public interface Block extends Subbands {
    @Override
    Layout layout();

    /** Takes over the other block's place in the stream, and its samples. */
    void copy(Block other);

    /** In one frame, keeps the given share of each band and takes the rest from the other block. */
    void blend(Block other, int frame, float[] kept);

    /** Sets where {@link #powers} keeps what a hook last read, for bands that are not sampled in every frame. */
    default void holdPowersIn(float[][] powers) {}

    /** Replaces bad values with zero, and tells whether there were any. */
    boolean scrub();

    /** Makes this the block for the stream's next {@code audioLength} samples, with every sample zero. */
    void advance(int audioLength);
}
