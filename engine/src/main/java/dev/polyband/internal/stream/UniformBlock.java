package dev.polyband.internal.stream;

import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.internal.Checks;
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
    private final float[][] rows;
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
        rows = new float[layout.channels()][];
        Arrays.setAll(rows, channel -> Floats.roomy(layout.maxFrames() * stride));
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
        return rows[channel];
    }

    /** Sets every sample to zero. */
    public void clear() {
        for (float[] channel : rows) {
            Arrays.fill(channel, 0, frames * stride, 0);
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
            System.arraycopy(source.rows[channel], 0, rows[channel], 0, frames * stride);
        }
    }

    @Override
    public void blend(Block other, int frame, float[] kept) {
        for (int channel = 0; channel < rows.length; channel++) {
            float[] own = rows[channel];
            float[] theirs = ((UniformBlock) other).rows[channel];
            for (int at = frame * stride; at < (frame + 1) * stride; at += stride - imagOffset) {
                for (int k = 0; k < kept.length; k++) {
                    own[at + k] = kept[k] * own[at + k] + (1 - kept[k]) * theirs[at + k];
                }
            }
        }
    }

    @Override
    public boolean scrub() {
        boolean found = false;
        for (float[] channel : rows) {
            if (!kernels.isSound(channel, 0, frames * stride)) {
                Guard.scrub(channel, frames * stride);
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
        for (float[] channel : rows) {
            for (int at = band; at < frames * stride; at += stride - imagOffset) {
                channel[at] *= gain;
            }
        }
    }

    @Override
    public void scale(float[] gains) {
        for (float[] channel : rows) {
            for (int at = 0; at < frames * stride; at += stride) {
                scaleRow(gains, channel, at);
            }
        }
    }

    @Override
    public void scale(int channel, int frame, float[] gains) {
        scaleRow(gains, rows[channel], start(frame));
    }

    private void scaleRow(float[] gains, float[] channel, int at) {
        Checks.oneForEachBand(gains, bandCount);
        kernels.scale(gains, channel, at);
        if (complex) {
            kernels.scale(gains, channel, at + imagOffset);
        }
    }

    @Override
    public void powers(int channel, int frame, float[] powers) {
        Checks.oneForEachBand(powers, bandCount);
        int at = start(frame);
        kernels.power(rows[channel], at, at + imagOffset, powerGain, powers);
        if (powerTrim != null) {
            kernels.scale(powerTrim, powers, 0);
        }
    }

    private int start(int frame) {
        return Objects.checkIndex(frame, frames) * stride;
    }

    private final class View implements BandSamples {
        private final float[] channel;
        private final int band;
        private final boolean hasImag;

        View(float[] channel, int band) {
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
            return channel[start(index) + band];
        }

        @Override
        public float imag(int index) {
            int at = start(index) + band;
            return complex ? channel[at + imagOffset] : 0;
        }

        @Override
        public void set(int index, float real, float imag) {
            int at = start(index) + band;
            channel[at] = real;
            if (hasImag) {
                channel[at + imagOffset] = imag;
            }
        }
    }
}
