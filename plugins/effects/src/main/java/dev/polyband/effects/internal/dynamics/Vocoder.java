package dev.polyband.effects.internal.dynamics;

import dev.polyband.GroupGains;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Knobs;
import dev.polyband.effects.internal.common.Knobs.Knob;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.plugin.Settings;
import java.util.Arrays;
import java.util.function.Consumer;

/** Gives each group of the main input the level that it has in the side input. */
final class Vocoder implements SubbandProcessor {
    /** The share of its neighbours' power that counts for a group. Raising an empty group any further would only raise theirs. */
    private static final float LEAK = 0.01f;

    private static final float FLOOR = 1e-32f;

    private final Range range;
    private final GroupGains groups;
    private final Link[] links;
    private final Knobs knobs;
    private final Knob attack;
    private final Knob release;
    private final Knob boost;
    private final double frameRateHz;

    // The groups' smoothed powers, by channel and by link.
    private final float[][] carriers;
    private final float[][] voices;

    /** By group, the share of a neighbour's power that goes on past it. Groups that are narrower than a band leak further. */
    private final float[] passing;

    private final float[] powers;
    private final float[] heard;
    private final float[] gains;

    private float rising;
    private float falling;
    private float mostGain;

    Vocoder(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        knobs = new Knobs(settings);
        range = new Range(settings, knobs, layout, warn);
        groups = range.groups;
        links = Link.all(layout, layout.side(), false);
        attack = knobs.addTime("attack");
        release = knobs.addTime("release");
        boost = knobs.add("boost");
        frameRateHz = layout.frameRateHz();
        carriers = new float[layout.channels()][groups.count()];
        voices = new float[links.length][groups.count()];
        passing = new float[groups.count()];
        double bandHz = layout.bands().get(0).widthHz();
        for (int g = 0; g + 1 < passing.length; g++) {
            passing[g] = (float) Math.pow(LEAK, Math.min(1, (groups.lowHz(g + 1) - groups.lowHz(g)) / bandHz));
        }
        powers = new float[groups.count()];
        heard = new float[groups.count()];
        gains = new float[groups.count()];
        Arrays.fill(gains, 1);
        tune();
    }

    private void tune() {
        rising = (float) Levels.smoothing(attack.value(), frameRateHz);
        falling = (float) Levels.smoothing(release.value(), frameRateHz);
        mostGain = (float) Levels.amplitude(boost.value());
    }

    @Override
    public void process(Subbands block) {
        for (int frame = 0; frame < block.frames(); frame++) {
            if (knobs.read(block, frame)) {
                tune();
            }
            for (int link = 0; link < links.length; link++) {
                links[link].listen(groups, block, true, frame, heard, powers);
                follow(voices[link]);
                for (int channel : links[link].led) {
                    groups.powers(block, channel, frame, powers);
                    follow(carriers[channel]);
                    match(carriers[channel], voices[link]);
                    groups.scale(block, channel, frame, gains);
                }
            }
        }
    }

    /** The floor keeps a decay from subnormal numbers without a branch. */
    private void follow(float[] envelope) {
        float mean = (rising + falling) / 2;
        float lean = (rising - falling) / 2;
        for (int g = 0; g < powers.length; g++) {
            float rise = powers[g] - envelope[g];
            envelope[g] = Math.abs(envelope[g] + mean * rise + lean * Math.abs(rise)) + FLOOR;
        }
    }

    private void match(float[] carrier, float[] voice) {
        float near = 0;
        for (int g = 0; g < powers.length; g++) {
            // A carrier that starts suddenly is ahead of its envelope, and would burst out.
            float own = (carrier[g] > powers[g] / 4 ? carrier[g] : powers[g] / 4) + Levels.TINY;
            powers[g] = own + LEAK * near;
            near = own + passing[g] * near;
        }
        near = 0;
        for (int g = range.end - 1; g >= range.first; g--) {
            float gain = (float) Math.sqrt(voice[g] / (powers[g] + LEAK * near));
            near = powers[g] + passing[g] * near;
            gains[g] = range.mixed(gain < mostGain ? gain : mostGain);
        }
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Vocoder old && groups.takeOver(old.groups))) {
            return false;
        }
        for (int channel = 0; channel < carriers.length; channel++) {
            System.arraycopy(old.carriers[channel], 0, carriers[channel], 0, powers.length);
            System.arraycopy(old.voices[channel % voices.length], 0, voices[channel % voices.length], 0, powers.length);
        }
        return true;
    }

    @Override
    public void reset() {
        groups.reset();
        for (int channel = 0; channel < carriers.length; channel++) {
            Arrays.fill(carriers[channel], 0);
            Arrays.fill(voices[channel % voices.length], 0);
        }
    }
}
