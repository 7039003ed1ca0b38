package dev.polyband.effects;

import dev.polyband.Band;
import dev.polyband.BandSamples;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.Arrays;
import java.util.List;

/**
 * Multiplies the bands by {@code exp(j2π·shift·t)}, and moves each to the band nearest its new frequency. What is left
 * of the shift sets the analysis and synthesis filters a little apart, and a fixed gain makes up for that.
 */
final class Shifter implements SubbandProcessor {
    private final double cyclesASample;
    private final List<Band> bands;
    private final int step;
    private final int distance;
    private final double gain;
    /** For real bands only. */
    private final Quadrature[][] quadratures;

    private final float[] cos;
    private final float[] sin;

    Shifter(double hz, SubbandLayout layout) {
        cyclesASample = hz / layout.sampleRateHz();
        bands = layout.bands();
        Band middle = bands.get(bands.size() / 2);
        step = (int) Math.round(layout.sampleRateHz() / layout.frameRateHz());
        distance = isUniform(bands) ? (int) Math.round(hz / middle.widthHz()) : 0;
        gain = 1 / overlap(hz - distance * middle.widthHz(), layout);
        quadratures = new Quadrature[layout.channels()][middle.complex() ? 0 : bands.size()];
        for (Quadrature[] channel : quadratures) {
            Arrays.setAll(channel, k -> new Quadrature());
        }
        cos = new float[layout.maxFrames()];
        sin = new float[layout.maxFrames()];
    }

    /** Tells whether bands can take each other's places. */
    static boolean isUniform(List<Band> bands) {
        return bands.stream()
                        .map(band -> List.of(band.decimation(), band.complex()))
                        .distinct()
                        .count()
                == 1;
    }

    /** Returns the mean gain of tones that are analysed at one frequency and synthesised at another. */
    private double overlap(double restHz, SubbandLayout layout) {
        Band middle = bands.get(bands.size() / 2);
        int points = 8;
        double sum = 0;
        for (int i = 0; i < points && middle.complex(); i++) {
            double hz = middle.lowHz() + middle.widthHz() * i / points;
            for (int k = 0; k < bands.size(); k++) {
                sum += Math.sqrt(Math.max(0, layout.share(k, hz) * layout.share(k, hz + restHz)));
            }
        }
        return sum > 0 ? sum / points : 1;
    }

    @Override
    public void process(Subbands block) {
        long first = (block.audioPosition() + step - 1) / step;
        for (int frame = 0; frame < block.frames(); frame++) {
            double cycles = cyclesASample * (double) ((first + frame) * step);
            double angle = 2 * Math.PI * (cycles - Math.rint(cycles));
            cos[frame] = (float) (gain * Math.cos(angle));
            sin[frame] = (float) (gain * Math.sin(angle));
        }
        for (int channel = 0; channel < quadratures.length; channel++) {
            for (int i = 0; i < bands.size(); i++) {
                move(
                        block,
                        channel,
                        distance > 0 ? bands.size() - 1 - i : i); // Each band is read before it is written.
            }
        }
    }

    private void move(Subbands block, int channel, int to) {
        BandSamples target = block.samples(channel, to);
        int from = to - distance;
        if (from < 0 || from >= bands.size()) {
            for (int i = 0; i < target.length(); i++) {
                target.set(i, 0);
            }
            return;
        }
        BandSamples source = block.samples(channel, from);
        Band band = bands.get(from);
        boolean upright = Math.round(band.lowHz() / band.widthHz()) % 2 == 0;
        int frame = Math.floorMod(-block.audioPosition(), band.decimation()) / step;
        for (int i = 0; i < target.length(); i++, frame += band.decimation() / step) {
            float re = source.real(i);
            float im = source.imag(i);
            if (quadratures[channel].length > 0) {
                Quadrature quadrature = quadratures[channel][from];
                quadrature.push(re);
                re = quadrature.real();
                im = upright ? quadrature.imag() : -quadrature.imag();
            }
            target.set(i, re * cos[frame] - im * sin[frame], re * sin[frame] + im * cos[frame]);
        }
    }

    @Override
    public void reset() {
        for (Quadrature[] channel : quadratures) {
            for (Quadrature quadrature : channel) {
                quadrature.reset();
            }
        }
    }
}
