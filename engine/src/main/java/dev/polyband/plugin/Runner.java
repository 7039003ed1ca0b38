package dev.polyband.plugin;

import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.EmptyBlocks;
import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The audio thread's half of an {@link EffectChain}: it runs one plan, or fades to the next as its {@link Transition} says. */
final class Runner {
    /** Whether the dry paths that are not heard get the sound. A change needs them full, but most offline streams never change. */
    private enum DryPaths {
        IDLE,
        FILLING,
        FULL
    }

    private final Layout layout;
    private final Transition transition;
    private final Block chainDry;
    private final Block nextChainDry;
    private final Block dry;
    private final Block incoming;
    private final float[] weights;

    private volatile Plan wanted;
    private volatile @Nullable Unmixing unmixing;
    private DryPaths dryPaths;
    private long filledSamples;

    Runner(Layout layout, Plan plan) {
        this.layout = layout;
        transition = new Transition(layout, plan);
        chainDry = EmptyBlocks.of(layout);
        nextChainDry = EmptyBlocks.of(layout);
        dry = EmptyBlocks.of(layout);
        incoming = EmptyBlocks.withSide(layout);
        weights = new float[layout.bands().size()];
        dryPaths = layout.isOffline() ? DryPaths.IDLE : DryPaths.FULL;
        wanted = plan;
    }

    /** From any thread. Of the plans offered during a change, only the last is heard. */
    void offer(Plan plan) {
        wanted = plan;
    }

    Plan wanted() {
        return wanted;
    }

    boolean isChanging() {
        return !transition.restsAt(wanted);
    }

    /** Has each block's two sides of the mix handed on, whenever they are wanted. */
    void unmixInto(Unmixing taker) {
        unmixing = taker;
    }

    /** Tells whether there is no insert to run or to fade, in which case no change needs a fade. */
    boolean restIfEmpty() {
        Plan plan = wanted;
        boolean empty = plan.inserts.length == 0 && transition.from().inserts.length == 0 && !transition.isRunning();
        if (empty && !transition.restsAt(plan)) {
            transition.jumpTo(plan);
        }
        return empty;
    }

    /** Tells whether the dry sound is heard, or may be after a change. */
    boolean needsDry() {
        return dryPaths != DryPaths.IDLE || transition.from().isMixed || isChanging();
    }

    /** Ends any change at once, and forgets the sound. */
    void restart(boolean keepsLearnt) {
        Plan plan = wanted;
        transition.jumpTo(plan);
        plan.dryPath.reset();
        for (Insert insert : plan.inserts) {
            if (keepsLearnt) {
                insert.rewind();
            } else {
                insert.reset();
            }
        }
    }

    /** Treats a block, and mixes it with {@code untreated}, which may be that block. */
    void process(Block block, Block untreated) {
        if (block.layout() != layout) {
            throw new IllegalStateException("the chain was prepared for another stream than this block's");
        }
        if (!transition.isRunning() && isChanging() && fillDryPaths(block)) {
            transition.begin(wanted);
        }
        Plan from = transition.from();
        Plan to = transition.to();
        Unmixing taker = unmixing;
        if (taker != null && !(taker.wanted && from.inserts.length + to.inserts.length > 0)) {
            taker = null;
        }
        boolean mixed = from.isMixed || to.isMixed;
        boolean late = from.dryPath.latency > 0 || to.dryPath.latency > 0;
        if (mixed || taker != null || (late && dryPaths != DryPaths.IDLE)) {
            keepDry(from.dryPath, to.dryPath, untreated);
        }
        block.hosting.noteSideDelay();
        runInserts(from.inserts, to.inserts, block);
        if (mixed && taker != null) {
            taker.beforeMix(block);
        }
        for (int frame = 0; mixed && frame < block.frames(); frame++) {
            float share = from.mixAt(block, frame);
            Arrays.fill(weights, share + transition.firstRamp(frame) * (to.mixAt(block, frame) - share));
            block.blend(chainDry, frame, weights);
        }
        if (taker != null) {
            taker.afterMix(block, chainDry);
        }
        transition.advance(block.frames());
    }

    /** Tells whether the dry paths are full, and otherwise has them take this block. */
    private boolean fillDryPaths(Block block) {
        if (dryPaths != DryPaths.FULL) {
            boolean full = filledSamples >= Math.min(transition.from().dryPath.latency, block.audioPosition());
            dryPaths = full ? DryPaths.FULL : DryPaths.FILLING;
            filledSamples += block.audioLength();
        }
        return dryPaths == DryPaths.FULL;
    }

    private void keepDry(DryPath from, DryPath to, Block block) {
        from.pass(block, chainDry);
        if (to != from) {
            incoming.copyFrom(block);
            fadeIn(incoming);
            to.pass(incoming, nextChainDry);
            crossfade(chainDry, nextChainDry, true);
        }
    }

    /** Goes through both plans in the order of their places. */
    private void runInserts(Insert[] before, Insert[] after, Block block) {
        int i = 0;
        int j = 0;
        while (i < before.length || j < after.length) {
            double oldPlace = i < before.length ? before[i].place() : Double.POSITIVE_INFINITY;
            double newPlace = j < after.length ? after[j].place() : Double.POSITIVE_INFINITY;
            Insert from = oldPlace <= newPlace ? transition.leaving(i++) : null;
            Insert to = newPlace <= oldPlace ? transition.entering(j++) : null;
            if (from != to) {
                fade(from, to, to == null || transition.isFresh(j - 1), block);
            } else if (from != null) {
                from.run(block, dry, dryPaths != DryPaths.IDLE);
            }
        }
    }

    /** A missing insert is the dry sound. A {@code late} fade takes the second ramp, after the new insert's input is faded in. */
    private void fade(@Nullable Insert from, @Nullable Insert to, boolean late, Block block) {
        if (from != null && to != null && from.host == to.host) {
            from.process(block, dry);
            incoming.copy(block);
            from.mix(block, dry);
            to.mix(incoming, dry);
        } else {
            incoming.copy(block);
            if (from != null) {
                from.run(block, dry, true);
            }
            if (to != null) {
                if (late) {
                    fadeIn(incoming);
                }
                to.run(incoming, dry, true);
            }
        }
        crossfade(block, incoming, late);
    }

    private void fadeIn(Block block) {
        for (int frame = 0; frame < block.frames(); frame++) {
            Arrays.fill(weights, transition.firstRamp(frame));
            for (int channel = 0; channel < block.channels(); channel++) {
                block.scale(channel, frame, weights);
            }
        }
        Block side = block.sideOrNull();
        if (side != null) {
            fadeIn(side);
        }
    }

    private void crossfade(Block block, Block to, boolean late) {
        for (int frame = 0; frame < block.frames(); frame++) {
            Arrays.fill(weights, 1 - (late ? transition.secondRamp(frame) : transition.firstRamp(frame)));
            block.blend(to, frame, weights);
        }
        Block side = block.sideOrNull();
        Block sideTo = to.sideOrNull();
        if (side != null && sideTo != null) {
            crossfade(side, sideTo, late);
        }
    }
}
