package dev.polyband.panel;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A hook that leaves the sound alone, and shows other threads each band's power, over the channels and the last 15 ms. */
final class BandEnergies implements SubbandProcessor {
    private static final double SECONDS = 0.015;
    private static final float SILENCE = 1e-20f;
    private static final float LOUDEST = 1e20f;

    private volatile @Nullable SubbandLayout layout;
    /** Read while it is written; a power that is one frame old does no harm. */
    private volatile float[] means = {};

    private float[] powers = {};
    private float step;

    /** Returns the stream's layout, once there is one. */
    @Nullable
    SubbandLayout layout() {
        return layout;
    }

    double levelDb(int band) {
        return 10 * Math.log10(Math.max(SILENCE, means[band]));
    }

    @Override
    public void prepare(SubbandLayout layout) {
        powers = new float[layout.bands().size()];
        step = (float) -Math.expm1(-1 / (SECONDS * layout.frameRateHz() * layout.channels()));
        means = new float[powers.length];
        this.layout = layout;
    }

    @Override
    public void process(Subbands block) {
        float[] held = means;
        for (int frame = 0; frame < block.frames(); frame++) {
            for (int channel = 0; channel < block.channels(); channel++) {
                block.powers(channel, frame, powers);
                for (int k = 0; k < held.length; k++) {
                    held[k] += step * (Math.min(powers[k], LOUDEST) + SILENCE - held[k]);
                }
            }
        }
    }

    @Override
    public void reset() {
        Arrays.fill(means, 0);
    }

    @Override
    public boolean onlyListens() {
        return true;
    }

    /** Any bank will do. */
    @Override
    public double bandWidthHz() {
        return Double.POSITIVE_INFINITY;
    }
}
