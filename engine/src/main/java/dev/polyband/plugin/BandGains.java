package dev.polyband.plugin;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;

/** A processor that is one formula: the gain of a band, from a moving number and from the band's frequency and power. */
public final class BandGains implements SubbandProcessor {
    /** It is asked for each band, frame and channel, on the audio thread, so it must not allocate. */
    @FunctionalInterface
    public interface Rule {
        /** Returns a linear gain for the band with that centre. A full-scale sine has a mean power of 1. */
        double gain(double value, double hz, double power);
    }

    private final Moving number;
    private final Rule rule;
    private double[] centresHz = {};
    private float[] values = {};

    public BandGains(Moving number, Rule rule) {
        this.number = number;
        this.rule = rule;
    }

    @Override
    public void prepare(SubbandLayout layout) {
        centresHz = layout.bands().stream().mapToDouble(Band::centerHz).toArray();
        values = new float[centresHz.length];
    }

    @Override
    public void process(Subbands block) {
        for (int frame = 0; frame < block.frames(); frame++) {
            double value = number.at(block, frame);
            for (int channel = 0; channel < block.channels(); channel++) {
                block.powers(channel, frame, values);
                for (int k = 0; k < values.length; k++) {
                    values[k] = (float) rule.gain(value, centresHz[k], values[k]);
                }
                block.scale(channel, frame, values);
            }
        }
    }
}
