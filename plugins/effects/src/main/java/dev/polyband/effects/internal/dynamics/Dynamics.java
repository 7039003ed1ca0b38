package dev.polyband.effects.internal.dynamics;

import dev.polyband.Blocks;
import dev.polyband.GroupGains;
import dev.polyband.InBandFilter;
import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Knobs;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.plugin.Settings;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A compressor or a gate: turns each group up or down, according to its level in the input or the side input. */
final class Dynamics implements SubbandProcessor {
    private final Knobs knobs;
    private final Range range;
    private final GroupGains groups;
    private final boolean hearsSide;

    /** The same groups, or a single one where all of the side input is heard. */
    private final GroupGains ears;

    private final Link[] links;
    private final GainLaw law;
    private final InBandFilter delay;

    /** Holds the input while the block is delayed, if the effect looks ahead and listens to that. */
    private final @Nullable Subbands early;

    private final PeakHold hold;

    /** In dB, by link and group. */
    private final double[][] reductions;

    private final float[] heard;
    private final float[] powers;
    private final float[] gains;

    /** Whether it has heard nothing since a reset, so that the knobs may yet jump. */
    private boolean fresh;

    Dynamics(Settings settings, SubbandLayout layout, GainLaw.Maker laws, Consumer<String> warn) {
        knobs = new Knobs(settings);
        range = new Range(settings, knobs, layout, warn);
        groups = range.groups;
        hearsSide = settings.isOn("side");
        // So that a voice can turn the bass down.
        boolean hearsAll = hearsSide && settings.choice("scale", Scale.class) == Scale.FULL;
        ears = hearsAll ? new GroupGains(layout, Scale.FULL) : groups;
        links = Link.all(layout, hearsSide ? layout.side() : layout, settings.isOn("link"));
        law = laws.create(knobs, layout.frameRateHz(), links.length * groups.count());
        law.tune();
        double steps = settings.number("lookahead") / 1000 * layout.sampleRateHz() / layout.latencyStep();
        int latency = layout.latencyStep() * (int) Math.ceil(steps - 1e-9);
        delay = new InBandFilter(layout, latency);
        early = latency > 0 && !hearsSide ? Blocks.spare(layout) : null;
        int aheadFrames = (int) Math.round(latency / layout.sampleRateHz() * layout.frameRateHz());
        hold = new PeakHold(aheadFrames, links.length, ears.count());
        reductions = new double[links.length][groups.count()];
        heard = new float[ears.count()];
        powers = new float[ears.count()];
        gains = new float[groups.count()];
        Arrays.fill(gains, 1);
        reset();
    }

    @Override
    public void process(Subbands block) {
        if (early != null) {
            early.copyFrom(block);
        }
        if (delay.latencySamples() > 0) {
            delay.process(block);
        }
        for (int frame = 0; frame < block.frames(); frame++) {
            if (knobs.read(block, frame)) {
                law.tune();
                if (fresh) {
                    start();
                }
            }
            fresh = false;
            for (int link = 0; link < links.length; link++) {
                links[link].listen(ears, early == null ? block : early, hearsSide, frame, heard, powers);
                hold.apply(link, powers);
                follow(link);
                for (int channel : links[link].led) {
                    groups.scale(block, channel, frame, gains);
                }
            }
        }
    }

    /** Turns the groups' powers into their gains. Short loops let the processor work on several groups at once. */
    private void follow(int link) {
        double[] reduced = reductions[link];
        for (int g = range.first; g < range.end; g++) {
            double reduction = law.next(link * reduced.length + g, reduced[g], powers[Math.min(g, powers.length - 1)]);
            reduced[g] = Math.abs(reduction) < 1e-9 ? 0 : reduction;
        }
        double makeUpDb = law.makeUpDb();
        for (int g = range.first; g < range.end; g++) {
            gains[g] = range.mixed(Levels.quickAmplitude(makeUpDb - reduced[g]));
        }
    }

    @Override
    public int latencySamples() {
        return delay.latencySamples();
    }

    /** Tells of the first channel. */
    @Override
    public double gainDb(double hz) {
        int group = groups.groupAt(hz);
        double gain = Levels.amplitude(law.makeUpDb() - reductions[0][group]);
        return group < range.first || group >= range.end ? 0 : 20 * Math.log10(range.mixed((float) gain));
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Dynamics old)) {
            return false;
        }
        fresh = false;
        for (int link = 0; link < links.length; link++) {
            double[] theirs = old.reductions[link % old.links.length];
            for (int g = range.first; g < range.end; g++) {
                double middleHz = g + 1 < groups.count() ? (groups.lowHz(g) + groups.lowHz(g + 1)) / 2 : topHz();
                int group = Math.min(old.range.end - 1, old.groups.groupAt(middleHz));
                reductions[link][g] = theirs[Math.max(old.range.first, group)];
            }
        }
        boolean like = links.length == old.links.length && ears.count() == old.ears.count();
        if (!(like && groups.takeOver(old.groups) && ears.takeOver(old.ears) && delay.takeOver(old.delay))) {
            groups.reset();
            ears.reset();
            return false;
        }
        law.takeOver(old.law);
        hold.takeOver(old.hold);
        return true;
    }

    /** Returns a frequency that stands for the highest group. */
    private double topHz() {
        return Math.max(1000, 1.2 * groups.lowHz(groups.count() - 1));
    }

    @Override
    public void reset() {
        groups.reset();
        ears.reset();
        delay.reset();
        hold.reset();
        fresh = true;
        start();
    }

    private void start() {
        double start = law.reset();
        for (double[] link : reductions) {
            Arrays.fill(link, start);
        }
    }
}
