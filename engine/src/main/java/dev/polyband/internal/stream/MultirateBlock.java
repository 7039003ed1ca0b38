package dev.polyband.internal.stream;

import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.kernel.Kernels;
import java.util.Arrays;
import java.util.Objects;

/** The block of a bank of real bands with any decimations. Each band of each channel has an array of its own. */
public final class MultirateBlock implements Block {
    /** Room past a band's samples for a kernel's spare lanes. */
    public static final int OVERHANG = 32;

    private final Layout layout;
    private final Kernels kernels;
    private final int step;
    private final int[] decimations;
    private final float[] powerGains;
    private final float[][][] samples;
    private final BandSamples[][] views;
    private final float[][] ownHeld;
    private final int[] leads;
    private final int[] lengths;
    private float[][] held;
    private long position;
    private int length;
    private int frameLead;
    private int frames;

    private MultirateBlock(Layout layout, int step, Kernels kernels) {
        this.layout = layout;
        this.step = step;
        this.kernels = kernels;
        decimations = layout.bands().stream().mapToInt(Band::decimation).toArray();
        powerGains = Floats.of(
                decimations.length, k -> 2 * Math.pow(layout.bands().get(k).fullScale(), -2));
        samples = new float[layout.channels()][decimations.length][];
        views = new BandSamples[layout.channels()][decimations.length];
        for (int channel = 0; channel < samples.length; channel++) {
            for (int k = 0; k < decimations.length; k++) {
                samples[channel][k] = new float[layout.maxBlock() / decimations[k] + 1 + OVERHANG];
                views[channel][k] = new View(samples[channel][k], k);
            }
        }
        ownHeld = new float[layout.channels()][decimations.length];
        held = ownHeld;
        leads = new int[decimations.length];
        lengths = new int[decimations.length];
    }

    /** Returns an empty block for a stream. */
    public static MultirateBlock of(Bank bank, StreamSettings settings, BandTraits traits, Kernels kernels) {
        int step = traits.partition().step();
        return (MultirateBlock)
                new Layout(bank, settings, step, traits, layout -> new MultirateBlock(layout, step, kernels))
                        .newBlock();
    }

    /** Makes this the block for {@code length} audio samples from {@code position} on. */
    public void cover(long position, int length) {
        this.position = position;
        this.length = length;
        frameLead = Math.floorMod(-position, step);
        frames = (length - frameLead + step - 1) / step;
        for (int k = 0; k < decimations.length; k++) {
            leads[k] = Math.floorMod(-position, decimations[k]);
            lengths[k] = (length - leads[k] + decimations[k] - 1) / decimations[k];
        }
        held = ownHeld;
    }

    /** Returns to the start of a stream. */
    public void rewind() {
        cover(0, 0);
        for (float[] channel : ownHeld) {
            Arrays.fill(channel, 0);
        }
    }

    public void clear() {
        for (float[][] channel : samples) {
            for (int k = 0; k < channel.length; k++) {
                Arrays.fill(channel[k], 0, lengths[k], 0);
            }
        }
    }

    /** Returns one channel's bands. */
    public float[][] bands(int channel) {
        return samples[channel];
    }

    /** Returns the audio samples from the block's start to a band's next sample, which may lie past its end. */
    public int lead(int band) {
        return leads[band];
    }

    public int length(int band) {
        return lengths[band];
    }

    public boolean hasShapeOf(MultirateBlock other) {
        return Arrays.equals(decimations, other.decimations) && samples.length == other.samples.length;
    }

    /** Returns the index of a band's sample in a frame, or -1 if it has none there. */
    private int index(int band, int frame) {
        if (decimations[band] == step) {
            return frame;
        }
        int since = frameLead + frame * step - leads[band];
        return since % decimations[band] == 0 ? since / decimations[band] : -1;
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public void holdPowersIn(float[][] powers) {
        held = powers;
    }

    @Override
    public void advance(int audioLength) {
        cover(position + length, audioLength);
        clear();
    }

    @Override
    public void copy(Block other) {
        MultirateBlock source = (MultirateBlock) other;
        cover(source.position, source.length);
        for (int channel = 0; channel < samples.length; channel++) {
            for (int k = 0; k < lengths.length; k++) {
                System.arraycopy(source.samples[channel][k], 0, samples[channel][k], 0, lengths[k]);
            }
        }
    }

    @Override
    public void blend(Block other, int frame, float[] kept) {
        for (int k = 0; k < kept.length; k++) {
            int i = index(k, frame);
            for (int channel = 0; i >= 0 && channel < samples.length; channel++) {
                float[] own = samples[channel][k];
                own[i] = kept[k] * own[i] + (1 - kept[k]) * ((MultirateBlock) other).samples[channel][k][i];
            }
        }
    }

    @Override
    public boolean scrub() {
        boolean found = false;
        for (float[][] channel : samples) {
            for (int k = 0; k < channel.length; k++) {
                found |= !kernels.isSound(channel[k], 0, lengths[k]) && Guard.scrub(channel[k], 0, lengths[k]) > 0;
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
        for (float[][] channel : samples) {
            float[] values = channel[band];
            for (int i = 0; i < lengths[band]; i++) {
                values[i] *= gain;
            }
        }
    }

    @Override
    public void scale(float[] gains) {
        Checks.oneForEachBand(gains, decimations.length);
        for (int k = 0; k < gains.length; k++) {
            scale(k, gains[k]);
        }
    }

    @Override
    public void scale(int channel, int frame, float[] gains) {
        Checks.oneForEachBand(gains, decimations.length);
        Objects.checkIndex(frame, frames);
        for (int k = 0; k < gains.length; k++) {
            int i = index(k, frame);
            if (i >= 0) {
                samples[channel][k][i] *= gains[k];
            }
        }
    }

    @Override
    public void powers(int channel, int frame, float[] powers) {
        Checks.oneForEachBand(powers, decimations.length);
        Objects.checkIndex(frame, frames);
        for (int k = 0; k < powers.length; k++) {
            int i = index(k, frame);
            if (i >= 0) {
                held[channel][k] = powerGains[k] * samples[channel][k][i] * samples[channel][k][i];
            }
            powers[k] = held[channel][k];
        }
    }

    private final class View implements BandSamples {
        private final float[] values;
        private final int band;

        View(float[] values, int band) {
            this.values = values;
            this.band = band;
        }

        @Override
        public int length() {
            return lengths[band];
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
