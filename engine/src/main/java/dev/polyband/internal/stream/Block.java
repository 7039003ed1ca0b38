package dev.polyband.internal.stream;

import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.Subbands;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.BandRows;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.kernel.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The block of every family. Its bands form <em>groups</em>, each with one decimation and, in each channel, one array of
 * rows. By the {@link Layout.Storage}, either all bands are one group, whose {@link BandRows} the kernels take whole, or
 * each band is a group, whose rows are single samples.
 *
 * <p>Other blocks that are passed in have the same shape. Nothing here allocates.
 */
public final class Block implements Subbands {
    /** Room past a lone band's samples for a kernel's spare lanes. */
    public static final int OVERHANG = 32;

    // Constants, which the JVM allocates as the class loads, and not on the audio thread when the class gets hot.
    private static final String NO_SIDE = "the stream has no side input";
    private static final String UNLIKE = "the other block has other bands, channels or frames";

    public final Hosting hosting = new Hosting();

    private final Layout layout;
    private final Kernels kernels;
    private final int bandCount;

    /** The audio samples between frames. */
    private final int step;

    /** The bands in a group. */
    private final int width;

    /** The distance between rows. */
    private final int stride;

    /** The distance from a real part to its imaginary part; 0 in real rows. */
    private final int imagOffset;

    /** By channel and group. */
    private final float[][][] arrays;

    /** By channel, where rows are whole frames; otherwise empty. */
    private final AlignedFloats[] aligned;

    /** By channel: where the first row starts. */
    private final int[] origins;

    private final BandSamples[][] views;

    // By group: what makes a full-scale sine's power 1, the audio samples between rows and before the first, and the
    // rows.
    private final float[] powerGains;
    private final int[] decimations;
    private final int[] leads;
    private final int[] counts;

    /** Corrects the powers of real bands that lie in a row of complex ones; otherwise empty. */
    private final float[] powerTrim;

    private final float[][] ownHeld;
    private float[][] held;
    private @Nullable Block side;
    private long position;
    private int length;
    private int frameLead;
    private int frames;

    /** Makes the empty block at the start of a stream. */
    public Block(Layout layout) {
        this.layout = layout;
        kernels = layout.kernels;
        step = layout.step;
        List<Band> bands = layout.bands();
        bandCount = bands.size();
        int channels = layout.channels();
        if (layout.storage == Layout.Storage.ROW_A_FRAME) {
            Band middle = bands.get(bandCount / 2);
            width = bandCount;
            stride = middle.complex() ? BandRows.complexStride(width) : BandRows.realStride(width);
            imagOffset = middle.complex() ? stride / 2 : 0;
            decimations = new int[] {step};
            // A real row's "second part" is its first, which makes up for a sine's mean power of ½.
            powerGains = new float[] {(float) Math.pow(middle.fullScale(), -2)};
            powerTrim = Floats.of(
                    bands.get(0).complex() == middle.complex() ? 0 : bandCount,
                    k -> (bands.get(k).complex() ? 1 : 2)
                            * Math.pow(middle.fullScale() / bands.get(k).fullScale(), 2));
            aligned = new AlignedFloats[channels];
            Arrays.setAll(aligned, channel -> new AlignedFloats(layout.maxFrames() * stride));
        } else {
            width = 1;
            stride = 1;
            imagOffset = 0;
            decimations = bands.stream().mapToInt(Band::decimation).toArray();
            powerGains = Floats.of(bandCount, k -> 2 * Math.pow(bands.get(k).fullScale(), -2));
            powerTrim = new float[0];
            aligned = new AlignedFloats[0];
        }
        arrays = new float[channels][decimations.length][];
        origins = new int[channels];
        views = new BandSamples[channels][bandCount];
        for (int channel = 0; channel < channels; channel++) {
            for (int group = 0; group < decimations.length; group++) {
                arrays[channel][group] = width > 1
                        ? aligned[channel].data
                        : new float[layout.maxBlock() / decimations[group] + 1 + OVERHANG];
            }
            for (int band = 0; band < bandCount; band++) {
                views[channel][band] =
                        width > 1 ? new RowView(aligned[channel], band) : new LoneView(arrays[channel][band], band);
            }
        }
        leads = new int[decimations.length];
        counts = new int[decimations.length];
        ownHeld = new float[channels][decimations.length];
        held = ownHeld;
    }

    /** Returns the one implementation behind the sealed interface. */
    public static Block of(Subbands subbands) {
        return (Block) subbands;
    }

    /** Returns an empty block with one for the side input, if the stream has that. */
    public static Block withSide(Layout layout) {
        Block block = new Block(layout);
        block.side = layout.sideChannels() > 0 ? new Block(layout.side()) : null;
        return block;
    }

    /** Sets the side input's block, which its owner keeps in step with this one. */
    public void attachSide(Block side) {
        this.side = side;
    }

    public @Nullable Block sideOrNull() {
        return side;
    }

    /** Makes this the block for {@code length} audio samples from {@code position} on. */
    void moveTo(long position, int length) {
        this.position = position;
        frameLead = Math.floorMod(-position, step);
        for (int group = 0; group < leads.length; group++) {
            leads[group] = Math.floorMod(-position, decimations[group]);
        }
        cover(length);
    }

    /** Makes this the block for the stream's next {@code length} samples, with fewer divisions than {@link #moveTo}. */
    void moveOn(int length) {
        position += this.length;
        frameLead = nextFrameLead();
        for (int group = 0; width == 1 && group < leads.length; group++) {
            leads[group] += counts[group] * decimations[group] - this.length;
        }
        cover(length);
    }

    private void cover(int length) {
        this.length = length;
        frames = (length - frameLead + step - 1) / step;
        if (width > 1) { // Without a loop over the one group, which a short block would notice.
            counts[0] = frames;
            for (int channel = 0; channel < aligned.length; channel++) {
                origins[channel] = aligned[channel].align();
            }
            return;
        }
        for (int group = 0; group < counts.length; group++) {
            counts[group] = (length - leads[group] + decimations[group] - 1) / decimations[group];
        }
        held = ownHeld;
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
        for (float[] channel : ownHeld) {
            Arrays.fill(channel, 0);
        }
    }

    /** Returns the audio samples from the block's start to the next frame, which may lie past its end. */
    public int frameLead() {
        return frameLead;
    }

    /** Returns the {@link #frameLead} of the block after this one. */
    public int nextFrameLead() {
        return frameLead + frames * step - length;
    }

    /** Returns the audio samples from the block's start to a group's next row, which may lie past its end. */
    public int lead(int group) {
        return width > 1 ? frameLead : leads[group];
    }

    public int rowCount(int group) {
        return counts[group];
    }

    /** Returns the floats that a group holds for a whole number of its rows, given in audio samples. */
    int floatsFor(int group, int audioSamples) {
        return audioSamples / decimations[group] * stride;
    }

    /** Returns the floats that a group holds now. */
    int floats(int group) {
        return counts[group] * stride;
    }

    /** Returns one channel's array for each group. */
    public float[][] groups(int channel) {
        return arrays[channel];
    }

    /** Returns the array of one channel's first group, which is the only one where rows are whole frames. */
    public float[] rows(int channel) {
        return arrays[channel][0];
    }

    /** Returns where the first row starts, until the block moves. It is 0 where each band is a group. */
    public int origin(int channel) {
        return origins[channel];
    }

    /** Tells whether another block has the same bands and channels. */
    boolean hasShapeOf(Block other) {
        return width == other.width
                && imagOffset == other.imagOffset
                && arrays.length == other.arrays.length
                && Arrays.equals(decimations, other.decimations);
    }

    /** Sets where {@link #powers} keeps what a hook last read, for bands that are not sampled in every frame. */
    void holdPowersIn(float[][] powers) {
        held = powers;
    }

    void clear() {
        for (int channel = 0; channel < arrays.length; channel++) {
            for (int group = 0; group < counts.length; group++) {
                Arrays.fill(arrays[channel][group], origins[channel], origins[channel] + counts[group] * stride, 0);
            }
        }
    }

    /** Takes over the other block's position in the stream, and its samples, with those of the side input. */
    public void copy(Block other) {
        copySamples(other);
        if (side != null && other.side != null) {
            side.copySamples(other.side);
        }
    }

    @Override
    public void copyFrom(Subbands other) {
        if (!(other instanceof Block block && hasShapeOf(block))) {
            throw new IllegalArgumentException(UNLIKE);
        }
        copySamples(block);
    }

    @Override
    public void add(Subbands other) {
        if (!(other instanceof Block block && hasShapeOf(block) && Arrays.equals(counts, block.counts))) {
            throw new IllegalArgumentException(UNLIKE);
        }
        for (int channel = 0; channel < arrays.length; channel++) {
            for (int group = 0; group < counts.length; group++) {
                kernels.add(
                        block.arrays[channel][group],
                        block.origins[channel],
                        arrays[channel][group],
                        origins[channel],
                        counts[group] * stride);
            }
        }
    }

    /** Takes on another block's place in the stream, and leaves its samples to the caller. */
    void copyTiming(Block other) {
        position = other.position;
        frameLead = other.frameLead;
        System.arraycopy(other.leads, 0, leads, 0, leads.length);
        cover(other.length);
    }

    private void copySamples(Block other) {
        copyTiming(other);
        copyRows(other);
    }

    /** Takes the samples of a block with as many frames, wherever that lies in its stream. */
    void copyRows(Block other) {
        for (int channel = 0; channel < arrays.length; channel++) {
            for (int group = 0; group < counts.length; group++) {
                System.arraycopy(
                        other.arrays[channel][group],
                        other.origins[channel],
                        arrays[channel][group],
                        origins[channel],
                        counts[group] * stride);
            }
        }
    }

    /** In one frame, keeps the given share of each band and takes the rest from the other block. */
    public void blend(Block other, int frame, float[] kept) {
        if (width > 1) {
            blendRows(other, frame, kept);
            return;
        }
        for (int k = 0; k < kept.length; k++) {
            int i = rowIn(frame, k);
            for (int channel = 0; i >= 0 && channel < arrays.length; channel++) {
                float[] own = arrays[channel][k];
                own[i] = kept[k] * own[i] + (1 - kept[k]) * other.arrays[channel][k][i];
            }
        }
    }

    private void blendRows(Block other, int frame, float[] kept) {
        for (int channel = 0; channel < arrays.length; channel++) {
            float[] own = rows(channel);
            float[] theirs = other.rows(channel);
            int first = origins[channel] + frame * stride;
            int apart = other.origins[channel] - origins[channel];
            for (int at = first; at < first + stride; at += stride - imagOffset) {
                kernels.blend(kept, own, at, theirs, at + apart);
            }
        }
    }

    /** Replaces bad values with zero, and tells whether there were any. */
    boolean scrub() {
        boolean found = false;
        for (int channel = 0; channel < arrays.length; channel++) {
            if (width > 1) {
                found |= scrub(rows(channel), origins[channel], frames * stride);
            } else {
                for (int band = 0; band < counts.length; band++) {
                    found |= scrub(arrays[channel][band], 0, counts[band]);
                }
            }
        }
        return found;
    }

    private boolean scrub(float[] values, int at, int length) {
        return !kernels.isSound(values, at, length) && Floats.scrub(values, at, length) > 0;
    }

    /** Returns the row that a group has in a frame, or -1 if it skips the frame. */
    private int rowIn(int frame, int group) {
        if (decimations[group] == step) {
            return frame;
        }
        int since = frameLead + frame * step - leads[group];
        return since % decimations[group] == 0 ? since / decimations[group] : -1;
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
    public void scale(int band, float gain) {
        Objects.checkIndex(band, bandCount);
        for (int channel = 0; channel < arrays.length; channel++) {
            if (width > 1) {
                float[] values = rows(channel);
                for (int at = band; at < frames * stride; at += stride - imagOffset) {
                    values[origins[channel] + at] *= gain;
                }
            } else {
                float[] values = arrays[channel][band];
                for (int i = 0; i < counts[band]; i++) {
                    values[i] *= gain;
                }
            }
        }
    }

    @Override
    public void scale(float[] gains) {
        Checks.oneForEachBand(gains, bandCount);
        if (width == 1) {
            for (int k = 0; k < gains.length; k++) {
                scale(k, gains[k]);
            }
            return;
        }
        for (int channel = 0; channel < arrays.length; channel++) {
            for (int frame = 0; frame < frames; frame++) {
                scaleRow(channel, frame, gains);
            }
        }
    }

    @Override
    public void scale(int channel, int frame, float[] gains) {
        Checks.oneForEachBand(gains, bandCount);
        Objects.checkIndex(frame, frames);
        if (width > 1) {
            scaleRow(channel, frame, gains);
            return;
        }
        float[][] bands = arrays[channel];
        for (int k = 0; k < gains.length; k++) {
            int i = rowIn(frame, k);
            if (i >= 0) {
                bands[k][i] *= gains[k];
            }
        }
    }

    private void scaleRow(int channel, int frame, float[] gains) {
        int at = origins[channel] + frame * stride;
        kernels.scale(gains, rows(channel), at);
        if (imagOffset > 0) {
            kernels.scale(gains, rows(channel), at + imagOffset);
        }
    }

    @Override
    public void powers(int channel, int frame, float[] powers) {
        Checks.oneForEachBand(powers, bandCount);
        Objects.checkIndex(frame, frames);
        if (width > 1) {
            int at = origins[channel] + frame * stride;
            kernels.power(rows(channel), at, at + imagOffset, powerGains[0], powers);
            if (powerTrim.length > 0) {
                kernels.scale(powerTrim, powers, 0);
            }
            return;
        }
        float[][] bands = arrays[channel];
        float[] last = held[channel];
        for (int k = 0; k < powers.length; k++) {
            int i = rowIn(frame, k);
            if (i >= 0) {
                last[k] = powerGains[k] * bands[k][i] * bands[k][i];
            }
            powers[k] = last[k];
        }
    }

    @Override
    public Subbands side() {
        if (side == null) {
            throw new IllegalStateException(NO_SIDE);
        }
        side.layout.noteRead();
        return side;
    }

    @Override
    public boolean hasSample(int frame, int band) {
        Objects.checkIndex(frame, frames);
        Objects.checkIndex(band, bandCount);
        return width > 1 || rowIn(frame, band) >= 0;
    }

    /** Checks the arguments of an operation on a frame, and returns where its row starts, if it is one row. */
    private int rowAt(int channel, int frame, float[] real, float[] imag) {
        Checks.oneForEachBand(real, bandCount);
        Checks.oneForEachBand(imag, bandCount);
        return origins[channel] + Objects.checkIndex(frame, frames) * stride;
    }

    @Override
    public void read(int channel, int frame, float[] real, float[] imag) {
        int at = rowAt(channel, frame, real, imag);
        if (imagOffset > 0) {
            System.arraycopy(rows(channel), at + imagOffset, imag, 0, bandCount);
        } else {
            Arrays.fill(imag, 0);
        }
        if (width > 1) {
            System.arraycopy(rows(channel), at, real, 0, bandCount);
            return;
        }
        for (int k = 0; k < bandCount; k++) {
            int i = rowIn(frame, k);
            real[k] = i < 0 ? 0 : arrays[channel][k][i];
        }
    }

    @Override
    public void write(int channel, int frame, float[] real, float[] imag) {
        int at = rowAt(channel, frame, real, imag);
        if (imagOffset > 0) {
            System.arraycopy(imag, 0, rows(channel), at + imagOffset, bandCount);
            keepOuterBandsReal(channel, at);
        }
        if (width > 1) {
            System.arraycopy(real, 0, rows(channel), at, bandCount);
            return;
        }
        for (int k = 0; k < bandCount; k++) {
            int i = rowIn(frame, k);
            if (i >= 0) {
                arrays[channel][k][i] = real[k];
            }
        }
    }

    @Override
    public void multiply(int channel, int frame, float[] real, float[] imag) {
        int at = rowAt(channel, frame, real, imag);
        if (imagOffset == 0) {
            scale(channel, frame, real);
            return;
        }
        kernels.rotate(real, imag, rows(channel), at, at + imagOffset);
        keepOuterBandsReal(channel, at);
    }

    /** Where a complex row has real bands, they are its first and its last. */
    private void keepOuterBandsReal(int channel, int at) {
        if (powerTrim.length > 0) {
            rows(channel)[at + imagOffset] = 0;
            rows(channel)[at + imagOffset + bandCount - 1] = 0;
        }
    }

    /** A band among others in rows. It is apart from {@link LoneView} since effects call these for every sample. */
    private final class RowView implements BandSamples {
        private final AlignedFloats channel;
        private final int band;
        private final boolean hasImag;

        RowView(AlignedFloats channel, int band) {
            this.channel = channel;
            this.band = band;
            hasImag = layout.bands().get(band).complex();
        }

        private int at(int index) {
            return channel.origin() + Objects.checkIndex(index, frames) * stride + band;
        }

        @Override
        public int length() {
            return frames;
        }

        @Override
        public float real(int index) {
            return channel.data[at(index)];
        }

        @Override
        public float imag(int index) {
            int at = at(index);
            return imagOffset > 0 ? channel.data[at + imagOffset] : 0;
        }

        @Override
        public void set(int index, float real, float imag) {
            int at = at(index);
            channel.data[at] = real;
            if (hasImag) {
                channel.data[at + imagOffset] = imag;
            }
        }
    }

    /** A real band that is a group by itself. */
    private final class LoneView implements BandSamples {
        private final float[] values;
        private final int band;

        LoneView(float[] values, int band) {
            this.values = values;
            this.band = band;
        }

        @Override
        public int length() {
            return counts[band];
        }

        @Override
        public float real(int index) {
            return values[Objects.checkIndex(index, length())];
        }

        @Override
        public float imag(int index) {
            Objects.checkIndex(index, length());
            return 0;
        }

        @Override
        public void set(int index, float real, float imag) {
            values[Objects.checkIndex(index, length())] = real;
        }
    }
}
