package dev.polyband.internal.stream;

import dev.polyband.BandSamples;
import dev.polyband.Subbands;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.kernel.Kernels;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The block of every family: its place in the stream, and what is done to all its samples alike. Its bands form
 * <em>groups</em>, each with one decimation and, in each channel, one array of rows. In a {@link RowBlock} all bands are one
 * group, and in a {@link BandBlock} each band is one, whose rows are single samples.
 *
 * <p>Other blocks that are passed in have the same shape. Nothing here allocates.
 */
public abstract sealed class Block implements Subbands permits RowBlock, BandBlock {
    /** Room past a lone band's samples for a kernel's spare lanes. */
    public static final int OVERHANG = 32;

    // Constants, which the JVM allocates as the class loads, and not on the audio thread when the class gets hot.
    private static final String NO_SIDE = "the stream has no side input";
    private static final String UNLIKE = "the other block has other bands, channels or frames";

    public final Hosting hosting = new Hosting();

    final Kernels kernels;
    final int bandCount;

    /** By channel and group. */
    final float[][][] arrays;

    final BandSamples[][] views;

    private final Layout layout;
    private final int groups;
    private @Nullable Block side;
    private long position;
    private int length;
    private int frameLead;
    private int frames;

    Block(Layout layout, float[][][] arrays) {
        this.layout = layout;
        this.arrays = arrays;
        kernels = layout.kernels;
        bandCount = layout.bands().size();
        groups = arrays[0].length;
        views = new BandSamples[arrays.length][bandCount];
    }

    /** Returns the one implementation behind the sealed interface. */
    public static Block of(Subbands subbands) {
        return (Block) subbands;
    }

    /** Returns the audio samples from the block's start to a group's next row, which may lie past its end. */
    public abstract int lead(int group);

    public abstract int rowCount(int group);

    /** Returns where a channel's first row starts, until the block moves. */
    public abstract int origin(int channel);

    /** In one frame, keeps the given share of each band and takes the rest from the other block. */
    public final void blend(Block other, int frame, float[] kept) {
        blend(other, frame, frame + 1, kept);
    }

    /** Does the same in a range of frames. */
    public abstract void blend(Block other, int from, int to, float[] kept);

    /** Returns the floats that a group holds for a whole number of its rows, given in audio samples. */
    abstract int floatsFor(int group, int audioSamples);

    /** Returns the floats that a group holds now. */
    abstract int floats(int group);

    /** Tells whether another block has the same bands and channels. */
    abstract boolean hasShapeOf(Block other);

    /** Runs when the block has taken a new place in the stream. */
    abstract void moved();

    /** Sets where {@link #powers} keeps what a hook last read, for bands that are not sampled in every frame. */
    void holdPowersIn(float[][] powers) {}

    /** Sets the side input's block, which its owner keeps in step with this one. */
    public void attachSide(Block side) {
        this.side = side;
    }

    public @Nullable Block sideOrNull() {
        return side;
    }

    /** Makes this the block for {@code length} audio samples from {@code position} on. */
    void moveTo(long position, int length) {
        cover(position, Math.floorMod(-position, layout.step), length);
    }

    /** Makes this the block for the stream's next {@code length} samples, with fewer divisions than {@link #moveTo}. */
    void moveOn(int length) {
        cover(position + this.length, nextFrameLead(), length);
    }

    /** Takes on another block's place in the stream, and leaves its samples to the caller. */
    void copyTiming(Block other) {
        cover(other.position, other.frameLead, other.length);
    }

    private void cover(long position, int frameLead, int length) {
        this.position = position;
        this.frameLead = frameLead;
        this.length = length;
        frames = (length - frameLead + layout.step - 1) / layout.step;
        moved();
    }

    /** Makes this the block for the stream's next {@code audioLength} samples, with every sample zero. */
    public void advance(int audioLength) {
        moveOn(audioLength);
        clear();
        if (side != null) {
            side.advance(audioLength);
        }
    }

    /** Returns to the start of a stream. */
    void rewind() {
        moveTo(0, 0);
    }

    /** Returns the audio samples from the block's start to the next frame, which may lie past its end. */
    public int frameLead() {
        return frameLead;
    }

    /** Returns the {@link #frameLead} of the block after this one. */
    public int nextFrameLead() {
        return frameLead + frames * layout.step - length;
    }

    /** Returns one channel's array for each group. */
    public float[][] groups(int channel) {
        return arrays[channel];
    }

    /** Returns the array of one channel's first group, which is the only one where rows are whole frames. */
    public float[] rows(int channel) {
        return arrays[channel][0];
    }

    void clear() {
        for (int channel = 0; channel < arrays.length; channel++) {
            for (int group = 0; group < groups; group++) {
                Arrays.fill(arrays[channel][group], origin(channel), origin(channel) + floats(group), 0);
            }
        }
    }

    /** Takes over the other block's position in the stream, and its samples, with those of the side input. */
    public void copy(Block other) {
        copyChannels(other, 0);
        if (side != null && other.side != null) {
            side.copyChannels(other.side, 0);
        }
    }

    @Override
    public void copyFrom(Subbands other) {
        if (!(other instanceof Block block && hasShapeOf(block))) {
            throw new IllegalArgumentException(UNLIKE);
        }
        copyChannels(block, 0);
    }

    /** Takes another block's place in the stream, and as many of its channels as this one has, from {@code first} on. */
    public void copyChannels(Block other, int first) {
        copyTiming(other);
        copyRows(other, first);
    }

    /** Takes the samples of a block with as many frames, wherever that lies in its stream, from a channel on. */
    void copyRows(Block other, int first) {
        for (int channel = 0; channel < arrays.length; channel++) {
            copyChannel(channel, other, first + channel);
        }
    }

    /** Does the same for one channel, from any of the other's. */
    void copyChannel(int channel, Block other, int from) {
        for (int group = 0; group < groups; group++) {
            System.arraycopy(
                    other.arrays[from][group],
                    other.origin(from),
                    arrays[channel][group],
                    origin(channel),
                    floats(group));
        }
    }

    @Override
    public void add(Subbands other) {
        if (!(other instanceof Block block && hasShapeOf(block) && hasRowsOf(block))) {
            throw new IllegalArgumentException(UNLIKE);
        }
        for (int channel = 0; channel < arrays.length; channel++) {
            for (int group = 0; group < groups; group++) {
                kernels.add(
                        block.arrays[channel][group],
                        block.origin(channel),
                        arrays[channel][group],
                        origin(channel),
                        floats(group));
            }
        }
    }

    private boolean hasRowsOf(Block other) {
        for (int group = 0; group < groups; group++) {
            if (rowCount(group) != other.rowCount(group)) {
                return false;
            }
        }
        return true;
    }

    /** Replaces bad values with zero, and tells whether there were any. */
    boolean scrub() {
        boolean found = false;
        for (int channel = 0; channel < arrays.length; channel++) {
            for (int group = 0; group < groups; group++) {
                float[] values = arrays[channel][group];
                found |= !kernels.isSound(values, origin(channel), floats(group))
                        && Floats.scrub(values, origin(channel), floats(group)) > 0;
            }
        }
        return found;
    }

    /** Checks the arguments of an operation on a frame, and returns the frame. */
    final int checked(int frame, float[] values) {
        Checks.oneForEachBand(values, bandCount);
        return Objects.checkIndex(frame, frames);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public int frames() {
        return frames;
    }

    @Override
    public int audioLength() {
        return length;
    }

    @Override
    public long audioPosition() {
        return position;
    }

    @Override
    public BandSamples samples(int channel, int band) {
        return views[channel][band];
    }

    @Override
    public Subbands side() {
        if (side == null) {
            throw new IllegalStateException(NO_SIDE);
        }
        side.layout.noteRead();
        return side;
    }
}
