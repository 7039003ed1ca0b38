package dev.polyband.internal.stream;

import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Floats;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** A block of real bands, each with a decimation and an array of its own. */
final class BandBlock extends Block {
    // By band: what makes a full-scale sine's power 1, the audio samples between samples and before the first, and the
    // samples.
    private final float[] powerGains;
    private final int[] decimations;
    private final int[] leads;
    private final int[] counts;

    private final float[][] ownHeld;
    private float[][] held;

    // The stretch of audio that the leads and counts are for.
    private long start;
    private int length;

    private BandBlock(Layout layout, float[][][] arrays) {
        super(layout, arrays);
        List<Band> bands = layout.bands();
        powerGains = Floats.of(bandCount, k -> 2 * Math.pow(bands.get(k).fullScale(), -2));
        decimations = bands.stream().mapToInt(Band::decimation).toArray();
        leads = new int[bandCount];
        counts = new int[bandCount];
        ownHeld = new float[arrays.length][bandCount];
        held = ownHeld;
        for (int channel = 0; channel < arrays.length; channel++) {
            for (int band = 0; band < bandCount; band++) {
                views[channel][band] = new View(arrays[channel][band], band);
            }
        }
    }

    static BandBlock create(Layout layout) {
        float[][][] arrays = new float[layout.channels()][layout.bands().size()][];
        for (float[][] bands : arrays) {
            Arrays.setAll(
                    bands,
                    k -> new float[layout.maxBlock() / layout.bands().get(k).decimation() + 1 + OVERHANG]);
        }
        return new BandBlock(layout, arrays);
    }

    @Override
    void moved() {
        // The block after the last needs no division of a long.
        boolean follows = audioPosition() == start + length;
        for (int k = 0; k < bandCount; k++) {
            leads[k] = follows
                    ? leads[k] + counts[k] * decimations[k] - length
                    : Math.floorMod(-audioPosition(), decimations[k]);
            counts[k] = (audioLength() - leads[k] + decimations[k] - 1) / decimations[k];
        }
        start = audioPosition();
        length = audioLength();
        held = ownHeld;
    }

    @Override
    void rewind() {
        super.rewind();
        for (float[] channel : ownHeld) {
            Arrays.fill(channel, 0);
        }
    }

    @Override
    public int lead(int group) {
        return leads[group];
    }

    @Override
    public int rowCount(int group) {
        return counts[group];
    }

    @Override
    public int origin(int channel) {
        return 0;
    }

    @Override
    int floatsFor(int group, int audioSamples) {
        return audioSamples / decimations[group];
    }

    @Override
    int floats(int group) {
        return counts[group];
    }

    @Override
    boolean hasShapeOf(Block other) {
        return other instanceof BandBlock bands
                && arrays.length == bands.arrays.length
                && Arrays.equals(decimations, bands.decimations);
    }

    @Override
    void holdPowersIn(float[][] powers) {
        held = powers;
    }

    /** Returns the sample that a band has in a frame, or -1 if it skips the frame. */
    private int indexIn(int frame, int band) {
        int step = layout().step;
        if (decimations[band] == step) {
            return frame;
        }
        int since = frameLead() + frame * step - leads[band];
        return since % decimations[band] == 0 ? since / decimations[band] : -1;
    }

    @Override
    public void blend(Block other, int from, int to, float[] kept) {
        for (int frame = from; frame < to; frame++) {
            blendFrame(other, frame, kept);
        }
    }

    private void blendFrame(Block other, int frame, float[] kept) {
        for (int k = 0; k < kept.length; k++) {
            int i = indexIn(frame, k);
            for (int channel = 0; i >= 0 && channel < arrays.length; channel++) {
                float[] own = arrays[channel][k];
                own[i] = kept[k] * own[i] + (1 - kept[k]) * other.arrays[channel][k][i];
            }
        }
    }

    @Override
    public void scale(int band, float gain) {
        Objects.checkIndex(band, bandCount);
        for (float[][] bands : arrays) {
            float[] values = bands[band];
            for (int i = 0; i < counts[band]; i++) {
                values[i] *= gain;
            }
        }
    }

    @Override
    public void scale(float[] gains) {
        Checks.oneForEachBand(gains, bandCount);
        for (int k = 0; k < gains.length; k++) {
            scale(k, gains[k]);
        }
    }

    @Override
    public void scale(int channel, int frame, float[] gains) {
        checked(frame, gains);
        for (int k = 0; k < gains.length; k++) {
            int i = indexIn(frame, k);
            if (i >= 0) {
                arrays[channel][k][i] *= gains[k];
            }
        }
    }

    @Override
    public void powers(int channel, int frame, float[] powers) {
        checked(frame, powers);
        float[][] bands = arrays[channel];
        float[] last = held[channel];
        for (int k = 0; k < powers.length; k++) {
            int i = indexIn(frame, k);
            if (i >= 0) {
                last[k] = powerGains[k] * bands[k][i] * bands[k][i];
            }
            powers[k] = last[k];
        }
    }

    @Override
    public boolean hasSample(int frame, int band) {
        return indexIn(Objects.checkIndex(frame, frames()), Objects.checkIndex(band, bandCount)) >= 0;
    }

    @Override
    public void read(int channel, int frame, float[] real, float[] imag) {
        checked(checked(frame, real), imag);
        Arrays.fill(imag, 0);
        for (int k = 0; k < bandCount; k++) {
            int i = indexIn(frame, k);
            real[k] = i < 0 ? 0 : arrays[channel][k][i];
        }
    }

    @Override
    public void write(int channel, int frame, float[] real, float[] imag) {
        checked(checked(frame, real), imag);
        for (int k = 0; k < bandCount; k++) {
            int i = indexIn(frame, k);
            if (i >= 0) {
                arrays[channel][k][i] = real[k];
            }
        }
    }

    @Override
    public void multiply(int channel, int frame, float[] real, float[] imag) {
        scale(channel, checked(frame, imag), real);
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
