package dev.polyband.plugin;

import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The audio thread's half of an {@link EffectChain}: it runs one plan, or fades from one to the next.
 *
 * <p>A processor that took over from its twin is faded to in one ramp. A fresh one gets its input faded in during that
 * ramp, so that it stores no step to replay later, and is faded to in a second ramp, once that input has come through its
 * latency. Effects that leave go in the same ramp. A change of latency is thus a fade between an earlier and a later
 * sound, and the chain's dry path makes one too.
 *
 * <p>A processor that leaves one position and returns at another must not run twice a block. Its new stage <em>waits</em>
 * through the change that fades the old one out, and joins in a change of its own.
 */
final class Runner {
    private static final double RAMP_SECONDS = 0.03;

    private final Layout layout;
    private final int rampFrames;
    private final Block chainDry;
    private final Block nextChainDry;
    private final Block dry;
    private final Block incoming;
    private final float[] weights;

    private volatile Plan wanted;
    private Plan current;
    private Plan next;
    private boolean changing;
    private int framesIntoChange;

    /**
     * The samples for which the dry paths have run, or -1. Most offline streams never change, so there they run only if
     * they are heard, until a first change is wanted. That change waits for them to fill.
     */
    private long dryFilled;

    /** When the change's last ramp starts. */
    private int lateFrames;

    /** Bit {@code i} is set if stage {@code i} of the next plan starts afresh. */
    private long fresh;

    // Likewise for the stages that wait, in each plan.
    private long waitingNow;
    private long waitingNext;

    Runner(Layout layout, Plan plan) {
        this.layout = layout;
        rampFrames = (int) Math.max(2, Math.ceil(RAMP_SECONDS * layout.frameRateHz()));
        chainDry = new Block(layout);
        nextChainDry = new Block(layout);
        dry = new Block(layout);
        incoming = Block.withSide(layout);
        weights = new float[layout.bands().size()];
        dryFilled = layout.isOffline() ? -1 : Integer.MAX_VALUE;
        wanted = plan;
        current = plan;
        next = plan;
    }

    /** From any thread. Of the plans offered during a change, only the last is heard. */
    void offer(Plan plan) {
        wanted = plan;
    }

    Plan wanted() {
        return wanted;
    }

    boolean isChanging() {
        return changing || current != wanted || waitingNow != 0;
    }

    void reset() {
        settle();
        for (Stage stage : current.stages) {
            stage.reset();
        }
    }

    void rewind() {
        settle();
        for (Stage stage : current.stages) {
            stage.rewind();
        }
    }

    /** Ends any change at once, and empties the dry path. */
    private void settle() {
        current = wanted;
        next = current;
        changing = false;
        waitingNow = 0;
        waitingNext = 0;
        current.dryPath.reset();
    }

    void process(Block block) {
        if (block.layout() != layout) {
            throw new IllegalStateException("the chain was prepared for another stream than this block's");
        }
        if (!changing && isChanging()) {
            dryFilled = Math.max(0, dryFilled);
            if (dryFilled >= Math.min(current.dryPath.latency, block.audioPosition())) {
                dryFilled = Integer.MAX_VALUE;
                begin(wanted);
            } else {
                dryFilled += block.audioLength();
            }
        }
        boolean keepsDry = dryFilled >= 0;
        boolean mixed = current.mix < 1 || next.mix < 1;
        if (mixed || (keepsDry && (current.dryPath.latency > 0 || next.dryPath.latency > 0))) {
            keepDry(block);
        }
        block.noteHosting();
        Stage[] before = current.stages;
        Stage[] after = next.stages;
        int i = 0;
        int j = 0;
        while (i < before.length || j < after.length) {
            double oldPlace = i < before.length ? before[i].place() : Double.POSITIVE_INFINITY;
            double newPlace = j < after.length ? after[j].place() : Double.POSITIVE_INFINITY;
            boolean isFresh = isSet(fresh, j);
            Stage from = oldPlace <= newPlace ? unlessWaiting(before, i++, waitingNow) : null;
            Stage to = newPlace <= oldPlace ? unlessWaiting(after, j++, waitingNext) : null;
            if (from != to) {
                fade(from, to, to == null || isFresh, block);
            } else if (from != null) {
                from.run(block, dry, keepsDry);
            }
        }
        for (int frame = 0; mixed && frame < block.frames(); frame++) {
            Arrays.fill(weights, current.mix + ramp(frame) * (next.mix - current.mix));
            block.blend(chainDry, frame, weights);
        }
        if (changing) {
            framesIntoChange += block.frames();
            if (framesIntoChange >= lateFrames + rampFrames) {
                changing = false;
                waitingNow = waitingNext;
                current = next;
            }
        }
    }

    private void keepDry(Block block) {
        current.dryPath.pass(block, chainDry);
        if (next.dryPath != current.dryPath) {
            incoming.copyFrom(block);
            fadeIn(incoming);
            next.dryPath.pass(incoming, nextChainDry);
            crossfade(chainDry, nextChainDry, lateFrames);
        }
    }

    private static boolean isSet(long bits, int index) {
        return (bits >> index & 1) != 0;
    }

    private static @Nullable Stage unlessWaiting(Stage[] stages, int index, long waiting) {
        return isSet(waiting, index) ? null : stages[index];
    }

    private void begin(Plan plan) {
        next = plan;
        changing = true;
        framesIntoChange = 0;
        fresh = 0;
        waitingNext = 0;
        int longest = plan.dryPath == current.dryPath ? -1 : plan.dryPath.latency;
        for (int j = 0; j < plan.stages.length; j++) {
            try {
                if (continues(plan.stages[j])) {
                    continue;
                }
                if (mustWait(plan.stages[j])) {
                    waitingNext |= 1L << j;
                }
            } catch (Throwable e) {
                layout.faults.thrown(e);
            }
            fresh |= 1L << j;
            longest = Math.max(longest, plan.stages[j].hook.latency);
        }
        lateFrames =
                longest < 0 ? 0 : rampFrames + (int) Math.round(longest / layout.sampleRateHz() * layout.frameRateHz());
    }

    private boolean continues(Stage stage) {
        for (int i = 0; i < current.stages.length; i++) {
            Stage old = unlessWaiting(current.stages, i, waitingNow);
            if (old != null && old.place() == stage.place()) {
                return stage.takeOver(old);
            }
        }
        return false;
    }

    /** Tells whether a caller's own processor has yet to fade out elsewhere, and resets one that is not running at all. */
    private boolean mustWait(Stage stage) {
        if (!(stage.effect.plugin() instanceof OwnPlugin)) {
            return false;
        }
        boolean running = false;
        for (int i = 0; i < current.stages.length; i++) {
            Stage old = unlessWaiting(current.stages, i, waitingNow);
            if (old != null && old.hook.processor == stage.hook.processor) {
                if (!next.holds(old.place())) {
                    return true;
                }
                running = true;
            }
        }
        if (!running) {
            stage.reset();
        }
        return false;
    }

    /** A missing stage is the dry sound. A {@code late} fade waits while the new stage's input is faded in. */
    private void fade(@Nullable Stage from, @Nullable Stage to, boolean late, Block block) {
        if (from != null && to != null && from.hook == to.hook) {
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
        crossfade(block, incoming, late ? lateFrames : 0);
    }

    private void fadeIn(Block block) {
        for (int frame = 0; frame < block.frames(); frame++) {
            Arrays.fill(weights, ramp(frame));
            for (int channel = 0; channel < block.channels(); channel++) {
                block.scale(channel, frame, weights);
            }
        }
        Block side = block.sideOrNull();
        if (side != null) {
            fadeIn(side);
        }
    }

    private void crossfade(Block block, Block to, int startFrame) {
        for (int frame = 0; frame < block.frames(); frame++) {
            Arrays.fill(weights, 1 - ramp(frame - startFrame));
            block.blend(to, frame, weights);
        }
        Block side = block.sideOrNull();
        Block sideTo = to.sideOrNull();
        if (side != null && sideTo != null) {
            crossfade(side, sideTo, startFrame);
        }
    }

    /** Rises smoothly from 0 to 1 over the change's first ramp. */
    private float ramp(int frame) {
        float x = Math.max(0, Math.min(1, (framesIntoChange + frame + 1f) / rampFrames));
        return x * x * (3 - 2 * x);
    }
}
