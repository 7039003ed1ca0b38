package dev.polyband.plugin;

import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The audio thread's half of an {@link EffectChain}: it runs one plan, or fades from one to the next.
 *
 * <p>A change lasts two ramps. A processor that took over from its twin is faded to in the first. A fresh one gets its
 * input faded in during the first, so that it stores no step to replay later, and is faded to in the second.
 *
 * <p>A processor that leaves one position and returns at another must not run twice a block. Its new stage <em>waits</em>
 * through the change that fades the old one out, and joins in a change of its own.
 */
final class Runner {
    private static final double RAMP_SECONDS = 0.03;

    private final Layout layout;
    private final int rampFrames;
    private final Block chainDry;
    private final Block dry;
    private final Block incoming;
    private final float[] weights;

    private volatile Plan wanted;
    private Plan current;
    private Plan next;
    private boolean changing;
    private int framesIntoChange;

    /** Bit {@code i} is set if stage {@code i} of the next plan starts afresh. */
    private long fresh;

    // Likewise for the stages that wait, in each plan.
    private long waitingNow;
    private long waitingNext;

    Runner(Layout layout, Plan plan) {
        this.layout = layout;
        rampFrames = (int) Math.max(2, Math.ceil(RAMP_SECONDS * layout.frameRateHz()));
        chainDry = new Block(layout);
        dry = new Block(layout);
        incoming = new Block(layout);
        weights = new float[layout.bands().size()];
        wanted = plan;
        current = plan;
        next = plan;
    }

    /** From any thread. Of the plans offered during a change, only the last is heard. */
    void offer(Plan plan) {
        wanted = plan;
    }

    boolean isChanging() {
        return changing || current != wanted || waitingNow != 0;
    }

    void reset() {
        current = wanted;
        next = current;
        changing = false;
        waitingNow = 0;
        waitingNext = 0;
        for (Stage stage : current.stages) {
            stage.hook.reset();
        }
    }

    void process(Block block) {
        if (block.layout() != layout) {
            throw new IllegalStateException("the chain was prepared for another stream than this block's");
        }
        if (!changing && isChanging()) {
            begin(wanted);
        }
        boolean mixed = current.mix < 1 || next.mix < 1;
        if (mixed) {
            chainDry.copy(block);
        }
        Stage[] before = current.stages;
        Stage[] after = next.stages;
        int i = 0;
        int j = 0;
        while (i < before.length || j < after.length) {
            long oldId = i < before.length ? before[i].id() : Long.MAX_VALUE;
            long newId = j < after.length ? after[j].id() : Long.MAX_VALUE;
            int lateFrames = isSet(fresh, j) ? rampFrames : 0;
            Stage from = oldId <= newId ? unlessWaiting(before, i++, waitingNow) : null;
            Stage to = newId <= oldId ? unlessWaiting(after, j++, waitingNext) : null;
            if (from == to) {
                run(from, block);
            } else {
                fade(from, to, to == null ? 0 : lateFrames, block);
            }
        }
        for (int frame = 0; mixed && frame < block.frames(); frame++) {
            Arrays.fill(weights, current.mix + ramp(frame) * (next.mix - current.mix));
            block.blend(chainDry, frame, weights);
        }
        if (changing) {
            framesIntoChange += block.frames();
            if (framesIntoChange >= 2 * rampFrames) {
                changing = false;
                waitingNow = waitingNext;
                current = next;
            }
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
        }
    }

    private boolean continues(Stage stage) {
        for (int i = 0; i < current.stages.length; i++) {
            Stage old = unlessWaiting(current.stages, i, waitingNow);
            if (old != null && old.id() == stage.id()) {
                return old.hook == stage.hook || stage.hook.processor.takeOver(old.hook.processor);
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
                if (!next.holds(old.id())) {
                    return true;
                }
                running = true;
            }
        }
        if (!running) {
            stage.hook.reset();
        }
        return false;
    }

    private void run(@Nullable Stage stage, Block block) {
        if (stage != null) {
            if (stage.needsDry()) {
                dry.copy(block);
            }
            stage.hook.process(block);
            stage.mix(block, dry);
        }
    }

    /** A missing stage is the dry sound. The fade starts {@code lateFrames} late, while the new input is faded in. */
    private void fade(@Nullable Stage from, @Nullable Stage to, int lateFrames, Block block) {
        dry.copy(block);
        incoming.copy(block);
        if (from != null) {
            from.hook.process(block);
        }
        if (to != null) {
            if (from != null && from.hook == to.hook) {
                incoming.copy(block);
            } else {
                for (int frame = 0; lateFrames > 0 && frame < block.frames(); frame++) {
                    Arrays.fill(weights, ramp(frame));
                    for (int channel = 0; channel < block.channels(); channel++) {
                        incoming.scale(channel, frame, weights);
                    }
                }
                to.hook.process(incoming);
            }
            to.mix(incoming, dry);
        }
        if (from != null) {
            from.mix(block, dry);
        }
        for (int frame = 0; frame < block.frames(); frame++) {
            Arrays.fill(weights, 1 - ramp(frame - lateFrames));
            block.blend(incoming, frame, weights);
        }
    }

    /** Rises smoothly from 0 to 1 over the change's first ramp. */
    private float ramp(int frame) {
        float x = Math.max(0, Math.min(1, (framesIntoChange + frame + 1f) / rampFrames));
        return x * x * (3 - 2 * x);
    }
}
