package dev.polyband.coding.internal.quantize;

import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.coding.MaskingModel;
import dev.polyband.coding.Quantizer;
import dev.polyband.coding.internal.Coding;
import dev.polyband.coding.internal.Grid;
import dev.polyband.coding.internal.Spectrum;
import java.util.Arrays;

/**
 * Quantises the bands as the codec would, without looking ahead: each granule takes its steps from the one before. The masking
 * model hears the bands' powers, and the rate is that of an ideal coder of Laplacian values.
 */
final class LiveQuantizer implements SubbandProcessor {
    private static final int BINS = 256;
    private static final int SEARCH_STEPS = 12;

    private final Quantizer quantizer = Quantizer.rounding(Coding.BIAS);
    private final Band[] bands;
    private final MaskingModel.Masker[] maskers;
    private final double binHz;
    private final double bitsASecond;
    private final int granule;
    private final float[][] energies;
    private final float[][] shapes;
    private final float[][] steps;
    private final float[] spectrum = new float[BINS];
    private final float[] hidden = new float[BINS];

    /** The granule that is being gathered. */
    private long current = Long.MAX_VALUE;

    LiveQuantizer(SubbandLayout layout, double bitsASecond) {
        this.bitsASecond = bitsASecond;
        bands = layout.bands().toArray(new Band[0]);
        granule = Grid.of(layout.bands(), layout.sampleRateHz()).granule;
        binHz = layout.sampleRateHz() / 2 / BINS;
        maskers = new MaskingModel.Masker[layout.channels()];
        Arrays.setAll(maskers, channel -> MaskingModel.standard().start(BINS, binHz, granule / layout.sampleRateHz()));
        energies = new float[layout.channels()][bands.length];
        shapes = new float[layout.channels()][bands.length];
        steps = new float[layout.channels()][bands.length];
    }

    @Override
    public void process(Subbands block) {
        long start = block.audioPosition();
        for (long from = start, to; from < start + block.audioLength(); from = to) {
            to = Math.min(start + block.audioLength(), (from / granule + 1) * granule);
            if (from / granule > current) {
                plan();
            }
            current = from / granule;
            for (int k = 0; k < bands.length; k++) {
                for (int channel = 0; channel < steps.length; channel++) {
                    quantize(
                            block.samples(channel, k),
                            index(from, k) - index(start, k),
                            index(to, k) - index(start, k),
                            channel,
                            k);
                }
            }
        }
    }

    private long index(long position, int band) {
        return (position + bands[band].decimation() - 1) / bands[band].decimation();
    }

    private void quantize(BandSamples samples, long first, long end, int channel, int band) {
        float step = steps[channel][band];
        for (int i = (int) first; i < end; i++) {
            float re = samples.real(i);
            float im = samples.imag(i);
            energies[channel][band] = Math.min(1e30f, energies[channel][band] + re * re + im * im + 1e-25f);
            if (step > 0) {
                samples.set(i, rounded(re, step), rounded(im, step));
            }
        }
    }

    private float rounded(float value, float step) {
        return Math.abs(value) < 1e6f * step ? step * (float) quantizer.quantize(value / step) : value;
    }

    private void plan() {
        for (int channel = 0; channel < maskers.length; channel++) {
            Arrays.fill(spectrum, 0);
            for (int k = 0; k < bands.length; k++) {
                Band band = bands[k];
                // From here on, the mean square of a value.
                energies[channel][k] /= (float) granule / band.decimation() * Grid.parts(band);
                int first = Math.min(BINS - 1, (int) (band.lowHz() / binHz));
                int end = Math.max(first + 1, Math.min(BINS, (int) (band.highHz() / binHz)));
                for (int bin = first; bin < end; bin++) {
                    spectrum[bin] +=
                            (float) (energies[channel][k] / gain(band) * band.widthHz() / binHz / BINS / (end - first));
                }
            }
            maskers[channel].thresholds(spectrum, hidden);
            for (int k = 0; k < bands.length; k++) {
                shapes[channel][k] = (float) (gain(bands[k])
                        * Math.pow(
                                BINS * Spectrum.level(hidden, binHz, bands[k].lowHz(), bands[k].highHz()),
                                Coding.SHAPING));
            }
        }
        double octaves = -10;
        for (int i = 0; i < SEARCH_STEPS; i++) {
            octaves += Math.scalb(bits(Math.pow(2, octaves)) > bitsASecond ? 16.0 : -16.0, -i);
        }
        for (int channel = 0; channel < maskers.length; channel++) {
            for (int k = 0; k < bands.length; k++) {
                steps[channel][k] = (float) Math.sqrt(12 * Math.pow(2, octaves) * shapes[channel][k]);
            }
            Arrays.fill(energies[channel], 0);
        }
    }

    /** Returns the mean square of a band's values for white noise of 1. */
    private double gain(Band band) {
        return band.fullScale() * band.fullScale() * band.noiseBandwidthHz() / (binHz * BINS) + 1e-20;
    }

    private double bits(double level) {
        double bits = 0;
        for (int channel = 0; channel < maskers.length; channel++) {
            for (int k = 0; k < bands.length; k++) {
                bits += bands[k].widthHz() * Math.log1p(1.23 * energies[channel][k] / (level * shapes[channel][k]));
            }
        }
        return bits / Math.log(2);
    }

    @Override
    public void reset() {
        current = Long.MAX_VALUE;
        for (int channel = 0; channel < maskers.length; channel++) {
            maskers[channel].reset();
            Arrays.fill(energies[channel], 0);
            Arrays.fill(steps[channel], 0);
        }
    }
}
