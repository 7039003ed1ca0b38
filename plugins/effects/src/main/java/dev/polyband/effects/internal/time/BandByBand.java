package dev.polyband.effects.internal.time;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;

/** Walks a block for an effect in which each band keeps its own time. */
final class BandByBand {
    /** Treats one band of one channel. */
    interface Step {
        /** Changes the band's next sample, which is at its place in a frame. */
        void next(float[] real, float[] imag, int band);
    }

    private final float[] real;
    private final float[] imag;
    private final boolean uniform;

    BandByBand(SubbandLayout layout) {
        real = new float[layout.bands().size()];
        imag = new float[real.length];
        uniform = layout.bands().stream().map(Band::decimation).distinct().count() == 1;
    }

    /** Takes a step for each channel and band. */
    void process(Subbands block, Step[][] steps) {
        for (int channel = 0; channel < steps.length; channel++) {
            for (int frame = 0; frame < block.frames(); frame++) {
                block.read(channel, frame, real, imag);
                for (int k = 0; k < real.length; k++) {
                    if (uniform || block.hasSample(frame, k)) {
                        steps[channel][k].next(real, imag, k);
                    }
                }
                block.write(channel, frame, real, imag);
            }
        }
    }
}
