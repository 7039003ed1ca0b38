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
 */
final class Runner {
    private static final double RAMP_SECONDS = 0.03;

    private final int rampFrames;
    private final Block chainDry;
    private final Block dry;
    private final Block incoming;
    private final float[] weights;

    private volatile Plan wanted;
    private Plan current;
    private Plan next;
    private int framesIntoChange;
    /** Bit {@code i} is set if stage {@code i} of the next plan starts afresh. */
    private long fresh;

    Runner(Layout layout, Plan plan) {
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
        return current != wanted;
    }

    void reset() {
        current = wanted;
        next = current;
        for (Stage stage : current.stages) {
            stage.hook.reset();
        }
    }

    void process(Block block) {
        if (current == next && wanted != current) {
            begin(wanted, block);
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
            boolean startsAfresh = (fresh >> j & 1) != 0;
            Stage from = oldId <= newId ? before[i++] : null;
            Stage to = newId <= oldId ? after[j++] : null;
            if (from == to) {
                run(from, block);
            } else {
                fade(from, to, to != null && startsAfresh, block);
            }
        }
        for (int frame = 0; mixed && frame < block.frames(); frame++) {
            Arrays.fill(weights, current.mix + ramp(frame) * (next.mix - current.mix));
            block.blend(chainDry, frame, weights);
        }
        if (current != next) {
            framesIntoChange += block.frames();
            if (framesIntoChange >= 2 * rampFrames) {
                current = next;
            }
        }
    }

    private void begin(Plan plan, Block block) {
        next = plan;
        framesIntoChange = 0;
        fresh = 0;
        for (int j = 0; j < plan.stages.length; j++) {
            if (!continues(plan.stages[j], block)) {
                fresh |= 1L << j;
            }
        }
    }

    private boolean continues(Stage stage, Block block) {
        for (Stage old : current.stages) {
            if (old.id() == stage.id()) {
                try {
                    return old.hook == stage.hook || stage.hook.processor.takeOver(old.hook.processor);
                } catch (RuntimeException e) {
                    block.layout().faults.thrown(e);
                }
            }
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

    /** A missing stage is the dry sound. */
    private void fade(@Nullable Stage from, @Nullable Stage to, boolean startsAfresh, Block block) {
        dry.copy(block);
        incoming.copy(block);
        if (from != null) {
            from.hook.process(block);
        }
        if (to != null) {
            if (from != null && from.hook == to.hook) {
                incoming.copy(block);
            } else {
                for (int frame = 0; startsAfresh && frame < block.frames(); frame++) {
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
            Arrays.fill(weights, 1 - ramp(startsAfresh ? frame - rampFrames : frame));
            block.blend(incoming, frame, weights);
        }
    }

    /** Rises smoothly from 0 to 1 over the change's first ramp. */
    private float ramp(int frame) {
        float x = Math.max(0, Math.min(1, (framesIntoChange + frame + 1f) / rampFrames));
        return x * x * (3 - 2 * x);
    }
}
