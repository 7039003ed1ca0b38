package dev.polyband.internal.stream;

import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Aligned;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.kernel.Kernels;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The block of a bank whose bands share one decimation. Each channel has one row a frame: the real parts in band order,
 * padded to whole lanes, and then any imaginary parts likewise.
 */
public final class UniformBlock implements Block {
    private final Layout layout;
    private final Kernels kernels;
    private final int bandCount;
    private final int decimation;
    private final boolean complex;
    private final int imagOffset;
    private final float powerGain;

    /** Where real bands lie among complex ones. */
    private final float @Nullable [] powerTrim;

    private final int stride;
    private final Aligned[] rows;
    private final BandSamples[][] views;

    private long position;
    private int length;
    private int lead;
    private int frames;

    public UniformBlock(Layout layout, Kernels kernels) {
        this.layout = layout;
        this.kernels = kernels;
        bandCount = layout.bands().size();
        decimation = layout.bands().get(0).decimation();
        Band middle = layout.bands().get(bandCount / 2);
        complex = middle.complex();
        stride = stride(bandCount, complex);
        // A real band's "second part" is its first, which makes up for a sine's mean power of ½.
        imagOffset = complex ? stride / 2 : 0;
        powerGain = (float) Math.pow(middle.fullScale(), -2);
        powerTrim = layout.bands().get(0).complex() == complex
                ? null
                : Floats.of(bandCount, k -> {
                    Band band = layout.bands().get(k);
                    return (band.complex() ? 1 : 2) * Math.pow(middle.fullScale() / band.fullScale(), 2);
                });
        rows = new Aligned[layout.channels()];
        Arrays.setAll(rows, channel -> new Aligned(layout.maxFrames() * stride));
        views = new BandSamples[layout.channels()][bandCount];
        for (int channel = 0; channel < rows.length; channel++) {
            for (int band = 0; band < bandCount; band++) {
                views[channel][band] = new View(rows[channel], band);
            }
        }
    }

    /** Returns the distance between rows. It suits every kernel, so that one may read what another wrote. */
    public static int stride(int bandCount, boolean complex) {
        return (complex ? 2 : 1) * ((bandCount + 15) & -16);
    }

    /**
     * Makes this the block for {@code length} audio samples from {@code position} on.
     *
     * @param lead the samples until the next multiple of the decimation; streams track it to save a long division
     */
    public void cover(long position, int lead, int length) {
        this.position = position;
        this.lead = lead;
        this.length = length;
        frames = (length - lead + decimation - 1) / decimation;
        for (Aligned channel : rows) {
            channel.align();
        }
    }

    /** Returns the {@link #lead} of the block after this one. */
    public int nextLead() {
        return lead + frames * decimation - length;
    }

    /** Returns the audio samples from the block's start to the next frame, which may lie past its end. */
    public int lead() {
        return lead;
    }

    public float[] rows(int channel) {
        return rows[channel].data;
    }

    /** Returns where the first row starts in {@link #rows}, until the next {@link #cover}. */
    public int origin(int channel) {
        return rows[channel].origin();
    }

    /** Sets every sample to zero. */
    public void clear() {
        for (Aligned channel : rows) {
            Arrays.fill(channel.data, channel.origin(), channel.origin() + frames * stride, 0);
        }
    }

    /** Tells whether another block has the same bands and channels. */
    public boolean hasShapeOf(UniformBlock other) {
        return bandCount == other.bandCount
                && decimation == other.decimation
                && complex == other.complex
                && rows.length == other.rows.length;
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void advance(int audioLength) {
        cover(position + length, nextLead(), audioLength);
        clear();
    }

    @Override
    public void copy(Block other) {
        UniformBlock source = (UniformBlock) other;
        cover(source.position, source.lead, source.length);
        for (int channel = 0; channel < rows.length; channel++) {
            System.arraycopy(
                    source.rows(channel), source.origin(channel), rows(channel), origin(channel), frames * stride);
        }
    }

    @Override
    public void blend(Block other, int frame, float[] kept) {
        for (int channel = 0; channel < rows.length; channel++) {
            float[] own = rows(channel);
            float[] theirs = ((UniformBlock) other).rows(channel);
            int first = origin(channel) + frame * stride;
            int apart = ((UniformBlock) other).origin(channel) - origin(channel);
            for (int at = first; at < first + stride; at += stride - imagOffset) {
                for (int k = 0; k < kept.length; k++) {
                    own[at + k] = kept[k] * own[at + k] + (1 - kept[k]) * theirs[at + apart + k];
                }
            }
        }
    }

    @Override
    public boolean scrub() {
        boolean found = false;
        for (Aligned channel : rows) {
            if (!kernels.isSound(channel.data, channel.origin(), frames * stride)) {
                Guard.scrub(channel.data, channel.origin(), frames * stride);
                found = true;
            }
        }
        return found;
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
        for (Aligned channel : rows) {
            for (int at = band; at < frames * stride; at += stride - imagOffset) {
                channel.data[channel.origin() + at] *= gain;
            }
        }
    }

    @Override
    public void scale(float[] gains) {
        for (Aligned channel : rows) {
            for (int at = 0; at < frames * stride; at += stride) {
                scaleRow(gains, channel, at);
            }
        }
    }

    @Override
    public void scale(int channel, int frame, float[] gains) {
        scaleRow(gains, rows[channel], start(frame));
    }

    private void scaleRow(float[] gains, Aligned channel, int at) {
        Checks.oneForEachBand(gains, bandCount);
        kernels.scale(gains, channel.data, channel.origin() + at);
        if (complex) {
            kernels.scale(gains, channel.data, channel.origin() + at + imagOffset);
        }
    }

    @Override
    public void powers(int channel, int frame, float[] powers) {
        Checks.oneForEachBand(powers, bandCount);
        int at = origin(channel) + start(frame);
        kernels.power(rows(channel), at, at + imagOffset, powerGain, powers);
        if (powerTrim != null) {
            kernels.scale(powerTrim, powers, 0);
        }
    }

    private int start(int frame) {
        return Objects.checkIndex(frame, frames) * stride;
    }

    private final class View implements BandSamples {
        private final Aligned channel;
        private final int band;
        private final boolean hasImag;

        View(Aligned channel, int band) {
            this.channel = channel;
            this.band = band;
            hasImag = layout.bands().get(band).complex();
        }

        @Override
        public int length() {
            return frames;
        }

        @Override
        public float real(int index) {
            return channel.data[channel.origin() + start(index) + band];
        }

        @Override
        public float imag(int index) {
            int at = channel.origin() + start(index) + band;
            return complex ? channel.data[at + imagOffset] : 0;
        }

        @Override
        public void set(int index, float real, float imag) {
            int at = channel.origin() + start(index) + band;
            channel.data[at] = real;
            if (hasImag) {
                channel.data[at + imagOffset] = imag;
            }
        }
    }
}
