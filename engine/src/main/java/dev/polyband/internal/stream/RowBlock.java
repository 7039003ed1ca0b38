package dev.polyband.internal.stream;

import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.BandRows;
import dev.polyband.internal.kernel.Floats;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** A block whose bands share one decimation, with a row of {@link BandRows} for each frame, which the kernels take whole. */
final class RowBlock extends Block {
    private final AlignedFloats[] channels;

    /** The distance between rows. */
    private final int stride;

    /** The distance from a real part to its imaginary part; 0 in real rows. */
    private final int imagOffset;

    /** Makes a full-scale sine's power 1. */
    private final float powerGain;

    /** Corrects the powers of real bands that lie in a row of complex ones; otherwise empty. */
    private final float[] powerTrim;

    /** The channel whose rows were last aligned. */
    private int turn;

    private RowBlock(Layout layout, AlignedFloats[] channels, int stride) {
        super(
                layout,
                Arrays.stream(channels).map(rows -> new float[][] {rows.data}).toArray(float[][][]::new));
        this.channels = channels;
        this.stride = stride;
        List<Band> bands = layout.bands();
        Band middle = bands.get(bandCount / 2);
        imagOffset = middle.complex() ? stride / 2 : 0;
        // A real row's "second part" is its first, which makes up for a sine's mean power of ½.
        powerGain = (float) Math.pow(middle.fullScale(), -2);
        powerTrim = Floats.of(
                bands.get(0).complex() == middle.complex() ? 0 : bandCount,
                k -> (bands.get(k).complex() ? 1 : 2)
                        * Math.pow(middle.fullScale() / bands.get(k).fullScale(), 2));
        for (int channel = 0; channel < channels.length; channel++) {
            for (int band = 0; band < bandCount; band++) {
                views[channel][band] =
                        new View(channels[channel], band, bands.get(band).complex());
            }
        }
    }

    static RowBlock create(Layout layout) {
        int count = layout.bands().size();
        int stride =
                layout.bands().get(count / 2).complex() ? BandRows.complexStride(count) : BandRows.realStride(count);
        AlignedFloats[] channels = new AlignedFloats[layout.channels()];
        Arrays.setAll(channels, channel -> new AlignedFloats(layout.maxFrames() * stride));
        return new RowBlock(layout, channels, stride);
    }

    /** Touches only one channel, since the others' state may lie in the caches of other cores. */
    @Override
    void moved() {
        turn = turn + 1 == channels.length ? 0 : turn + 1;
        channels[turn].align(channels.length);
    }

    @Override
    public int lead(int group) {
        return frameLead();
    }

    @Override
    public int rowCount(int group) {
        return frames();
    }

    @Override
    public int origin(int channel) {
        return channels[channel].origin();
    }

    @Override
    int floatsFor(int group, int audioSamples) {
        return audioSamples / layout().step * stride;
    }

    @Override
    int floats(int group) {
        return frames() * stride;
    }

    @Override
    boolean hasShapeOf(Block other) {
        return other instanceof RowBlock rows
                && bandCount == rows.bandCount
                && imagOffset == rows.imagOffset
                && channels.length == rows.channels.length
                && layout().step == rows.layout().step;
    }

    @Override
    public void blend(Block other, int from, int to, float[] kept) {
        for (int channel = 0; channel < channels.length; channel++) {
            kernels.blend(
                    kept,
                    rows(channel),
                    origin(channel) + from * stride,
                    origin(channel) + to * stride,
                    stride - imagOffset,
                    other.rows(channel),
                    other.origin(channel) + from * stride);
        }
    }

    @Override
    public void scale(int band, float gain) {
        Objects.checkIndex(band, bandCount);
        for (AlignedFloats rows : channels) {
            for (int at = band; at < frames() * stride; at += stride - imagOffset) {
                rows.data[rows.origin() + at] *= gain;
            }
        }
    }

    @Override
    public void scale(float[] gains) {
        Checks.oneForEachBand(gains, bandCount);
        for (int channel = 0; channel < channels.length; channel++) {
            kernels.scale(gains, rows(channel), origin(channel), origin(channel) + floats(0), stride - imagOffset);
        }
    }

    @Override
    public void scale(int channel, int frame, float[] gains) {
        int at = rowAt(channel, frame, gains);
        kernels.scale(gains, rows(channel), at, at + stride, stride - imagOffset);
    }

    @Override
    public void powers(int channel, int frame, float[] powers) {
        int at = rowAt(channel, frame, powers);
        kernels.power(rows(channel), at, at + imagOffset, powerGain, powers);
        if (powerTrim.length > 0) {
            kernels.scale(powerTrim, powers, 0, 1, 1);
        }
    }

    @Override
    public boolean hasSample(int frame, int band) {
        Objects.checkIndex(frame, frames());
        Objects.checkIndex(band, bandCount);
        return true;
    }

    @Override
    public void read(int channel, int frame, float[] real, float[] imag) {
        int at = rowAt(channel, checked(frame, imag), real);
        if (imagOffset > 0) {
            System.arraycopy(rows(channel), at + imagOffset, imag, 0, bandCount);
        } else {
            Arrays.fill(imag, 0);
        }
        System.arraycopy(rows(channel), at, real, 0, bandCount);
    }

    @Override
    public void write(int channel, int frame, float[] real, float[] imag) {
        int at = rowAt(channel, checked(frame, imag), real);
        if (imagOffset > 0) {
            System.arraycopy(imag, 0, rows(channel), at + imagOffset, bandCount);
            keepOuterBandsReal(channel, at);
        }
        System.arraycopy(real, 0, rows(channel), at, bandCount);
    }

    @Override
    public void multiply(int channel, int frame, float[] real, float[] imag) {
        int at = rowAt(channel, checked(frame, imag), real);
        if (imagOffset == 0) {
            kernels.scale(real, rows(channel), at, at + stride, stride);
        } else {
            kernels.rotate(real, imag, rows(channel), at, at + imagOffset);
            keepOuterBandsReal(channel, at);
        }
    }

    private int rowAt(int channel, int frame, float[] values) {
        return origin(channel) + checked(frame, values) * stride;
    }

    /** Where a complex row has real bands, they are its first and its last. */
    private void keepOuterBandsReal(int channel, int at) {
        if (powerTrim.length > 0) {
            rows(channel)[at + imagOffset] = 0;
            rows(channel)[at + imagOffset + bandCount - 1] = 0;
        }
    }

    private final class View implements BandSamples {
        private final AlignedFloats rows;
        private final int band;
        private final boolean hasImag;

        View(AlignedFloats rows, int band, boolean hasImag) {
            this.rows = rows;
            this.band = band;
            this.hasImag = hasImag;
        }

        private int at(int index) {
            return rows.origin() + Objects.checkIndex(index, frames()) * stride + band;
        }

        @Override
        public int length() {
            return frames();
        }

        @Override
        public float real(int index) {
            return rows.data[at(index)];
        }

        @Override
        public float imag(int index) {
            int at = at(index);
            return imagOffset > 0 ? rows.data[at + imagOffset] : 0;
        }

        @Override
        public void set(int index, float real, float imag) {
            int at = at(index);
            rows.data[at] = real;
            if (hasImag) {
                rows.data[at + imagOffset] = imag;
            }
        }
    }
}
