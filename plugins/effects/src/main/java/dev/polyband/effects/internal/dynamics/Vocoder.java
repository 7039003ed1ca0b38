package dev.polyband.effects.internal.dynamics;

import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.plugin.Settings;
import java.util.Arrays;

/** Gives each group of the main input's bands the level that it has in the side input. */
final class Vocoder implements SubbandProcessor {
    private final int[] edges;
    private final GroupMeter carrierMeter;
    private final GroupMeter voiceMeter;
    private final float attack;
    private final float release;
    private final float mostGain;

    // The groups' smoothed powers. Channels go in pairs if the side input has as many; otherwise its loudest leads all.
    private final float[][] carriers;
    private final float[][] voices;

    private final float[] powers;
    private final float[] gains;

    Vocoder(Settings settings, SubbandLayout layout) {
        edges = settings.choice("scale", Scale.class).groupEdges(layout.bands());
        carrierMeter = new GroupMeter(layout, edges, false, GroupMeter.LOW_BAND_MS, band -> true);
        voiceMeter = new GroupMeter(layout.side(), edges, false, GroupMeter.LOW_BAND_MS, band -> true);
        attack = (float) Levels.smoothing(settings.number("attack"), layout.frameRateHz());
        release = (float) Levels.smoothing(settings.number("release"), layout.frameRateHz());
        mostGain = (float) Levels.amplitude(settings.number("boost"));
        powers = new float[edges.length - 1];
        carriers = new float[layout.channels()][powers.length];
        voices = new float[layout.channels() == layout.sideChannels() ? layout.channels() : 1][powers.length];
        gains = new float[layout.bands().size()];
    }

    @Override
    public void process(Subbands block) {
        Subbands side = block.side();
        for (int frame = 0; frame < block.frames(); frame++) {
            for (int set = 0; set < voices.length; set++) {
                Arrays.fill(powers, 0);
                for (int channel = set; channel < side.channels(); channel += voices.length) {
                    voiceMeter.listen(side, channel, frame, powers);
                }
                follow(voices[set]);
            }
            for (int channel = 0; channel < carriers.length; channel++) {
                Arrays.fill(powers, 0);
                carrierMeter.listen(block, channel, frame, powers);
                float[] carrier = carriers[channel];
                follow(carrier);
                float[] voice = voices[channel % voices.length];
                for (int g = 0; g < powers.length; g++) {
                    // A carrier that starts suddenly is ahead of its envelope, and would burst out.
                    float level = Math.max(carrier[g], powers[g] / 4) + Levels.TINY;
                    Arrays.fill(gains, edges[g], edges[g + 1], Math.min(mostGain, (float)
                            Math.sqrt(voice[g] / (double) level)));
                }
                block.scale(channel, frame, gains);
            }
        }
    }

    private void follow(float[] envelope) {
        for (int g = 0; g < powers.length; g++) {
            float power = Math.min(powers[g], GroupMeter.MOST_POWER);
            envelope[g] = Levels.flush(envelope[g] + (power > envelope[g] ? attack : release) * (power - envelope[g]));
        }
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Vocoder old && Arrays.equals(old.edges, edges))) {
            return false;
        }
        carrierMeter.takeOver(old.carrierMeter);
        voiceMeter.takeOver(old.voiceMeter);
        for (int channel = 0; channel < carriers.length; channel++) {
            System.arraycopy(old.carriers[channel], 0, carriers[channel], 0, powers.length);
            System.arraycopy(old.voices[channel % voices.length], 0, voices[channel % voices.length], 0, powers.length);
        }
        return true;
    }

    @Override
    public void reset() {
        carrierMeter.reset();
        voiceMeter.reset();
        for (int channel = 0; channel < carriers.length; channel++) {
            Arrays.fill(carriers[channel], 0);
            Arrays.fill(voices[channel % voices.length], 0);
        }
    }
}
