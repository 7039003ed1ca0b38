package dev.polyband.effects;

import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;

/** A fixed gain for each band. */
final class BandGains implements SubbandProcessor {
    private final float[] gains;

    BandGains(double[] gains) {
        this.gains = new float[gains.length];
        for (int k = 0; k < gains.length; k++) {
            this.gains[k] = (float) gains[k];
        }
    }

    @Override
    public void process(Subbands block) {
        block.scale(gains);
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        return true;
    }
}
