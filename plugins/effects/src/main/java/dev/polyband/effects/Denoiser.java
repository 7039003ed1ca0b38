package dev.polyband.effects;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.plugin.Settings;
import java.util.Arrays;

/**
 * A Wiener gain {@code ξ/(1 + ξ)} for each band. The signal-to-noise ratio {@code ξ} is estimated in Ephraim and Malah's
 * decision-directed way, mostly from what the last frames left; a second step, after Plapous, applies that gain to the
 * present frame, which sharpens onsets. Powers are first averaged a little over time and neighbours, against warble.
 */
final class Denoiser implements SubbandProcessor {
    private static final double AVERAGE_MS = 6;
    private static final double MEMORY_MS = 280;
    private static final float NEIGHBOUR_SHARE = 0.15f;
    private static final float SECOND_STEP_SHARE = 0.7f;
    /** Keeps sums and products of powers finite. */
    private static final float HIGHEST_POWER = 1e30f;

    private final NoiseTracker[] trackers;
    private final float[][] powers;
    private final float[][] cleanPowers;
    private final float[] values;
    private final float averaging;
    private final float novelty;
    private final float floor;
    private final float bias;

    Denoiser(Settings settings, SubbandLayout layout) {
        int bands = layout.bands().size();
        trackers = new NoiseTracker[layout.channels()];
        Arrays.setAll(trackers, channel -> new NoiseTracker(layout, settings.number("track")));
        powers = new float[layout.channels()][bands];
        cleanPowers = new float[layout.channels()][bands];
        values = new float[bands];
        averaging = (float) Levels.smoothing(AVERAGE_MS, layout.frameRateHz());
        novelty = (float) Levels.smoothing(MEMORY_MS, Math.min(layout.frameRateHz(), 1000 / (2 * AVERAGE_MS)));
        floor = (float) Levels.amplitude(settings.number("floor"));
        bias = (float) Levels.amplitude(2 * settings.number("bias"));
    }

    @Override
    public void process(Subbands block) {
        for (int channel = 0; channel < trackers.length; channel++) {
            float[] power = powers[channel];
            float[] clean = cleanPowers[channel];
            for (int frame = 0; frame < block.frames(); frame++) {
                block.powers(channel, frame, values);
                average(power);
                float[] noise = trackers[channel].follow(power);
                for (int k = 0; k < power.length; k++) {
                    float unwanted = bias * noise[k] + Levels.TINY;
                    float wanted = clean[k] + novelty * (Math.max(0, power[k] - unwanted) - clean[k]);
                    wanted += SECOND_STEP_SHARE * (wanted / (wanted + unwanted) * power[k] - wanted);
                    float gain = Math.max(floor, wanted / (wanted + unwanted));
                    clean[k] = Levels.flush(clean[k] + averaging * (gain * gain * power[k] - clean[k]));
                    values[k] = gain;
                }
                block.scale(channel, frame, values);
            }
        }
    }

    private void average(float[] power) {
        int last = power.length - 1;
        for (int k = 0; k <= last; k++) {
            float beside = values[k == 0 ? 0 : k - 1] + values[k == last ? last : k + 1];
            float heard = (1 - 2 * NEIGHBOUR_SHARE) * values[k] + NEIGHBOUR_SHARE * beside;
            power[k] =
                    Levels.flush(power[k] + averaging * ((heard < HIGHEST_POWER ? heard : HIGHEST_POWER) - power[k]));
        }
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Denoiser old)) {
            return false;
        }
        for (int channel = 0; channel < trackers.length; channel++) {
            trackers[channel].copy(old.trackers[channel]);
            System.arraycopy(old.powers[channel], 0, powers[channel], 0, values.length);
            System.arraycopy(old.cleanPowers[channel], 0, cleanPowers[channel], 0, values.length);
        }
        return true;
    }

    @Override
    public void reset() {
        for (int channel = 0; channel < trackers.length; channel++) {
            trackers[channel].reset();
            Arrays.fill(powers[channel], 0);
            Arrays.fill(cleanPowers[channel], 0);
        }
    }
}
