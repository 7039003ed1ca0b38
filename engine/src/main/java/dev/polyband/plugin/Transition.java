package dev.polyband.plugin;

import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where a chain stands between the plan that is heard and the next. At rest, the two are the same. It belongs to the audio thread.
 *
 * <p>A change has up to two ramps. In the first, an insert that continues its twin is faded to, and a fresh one gets its input faded
 * in, so that it stores no step to replay later. The second starts once that input has come through the latency. In it, fresh inserts
 * are faded to, and those that leave are faded out. A change of latency is thus a fade between an earlier and a later sound.
 */
final class Transition {
    private static final double RAMP_SECONDS = 0.03;

    /** How an insert joins the sound. */
    private enum Entry {
        /** It has taken over the state of the insert in its place. */
        CONTINUES,
        FRESH,
        /** Its processor is still fading out elsewhere, and must not run twice a block. It joins in a change of its own. */
        WAITS
    }

    private final Layout layout;
    private final int rampFrames;

    private Plan from;
    private Plan to;

    // By the inserts of each plan.
    private final Entry[] entriesFrom = new Entry[Plan.MOST_INSERTS];
    private final Entry[] entriesTo = new Entry[Plan.MOST_INSERTS];

    private boolean running;
    private boolean anyWaits;
    private int framesDone;
    private int secondRampStart;

    Transition(Layout layout, Plan plan) {
        this.layout = layout;
        rampFrames = (int) Math.max(2, Math.ceil(RAMP_SECONDS * layout.frameRateHz()));
        from = plan;
        to = plan;
        jumpTo(plan);
    }

    Plan from() {
        return from;
    }

    Plan to() {
        return to;
    }

    /** Returns an insert of the plan that is heard, or null if it waits. */
    @Nullable
    Insert leaving(int index) {
        return entriesFrom[index] == Entry.WAITS ? null : from.inserts[index];
    }

    /** Returns an insert of the next plan, or null if it waits. */
    @Nullable
    Insert entering(int index) {
        return entriesTo[index] == Entry.WAITS ? null : to.inserts[index];
    }

    boolean isFresh(int index) {
        return entriesTo[index] == Entry.FRESH;
    }

    boolean isRunning() {
        return running;
    }

    /** Tells whether all of a plan is heard, and nothing else. */
    boolean restsAt(Plan plan) {
        return !running && from == plan && !anyWaits;
    }

    /** Goes to a plan at once. */
    void jumpTo(Plan plan) {
        from = plan;
        to = plan;
        running = false;
        anyWaits = false;
        Arrays.fill(entriesFrom, Entry.CONTINUES);
        Arrays.fill(entriesTo, Entry.CONTINUES);
    }

    void begin(Plan plan) {
        to = plan;
        running = true;
        anyWaits = false;
        framesDone = 0;
        boolean twoRamps = plan.dryPath != from.dryPath;
        int latency = twoRamps ? plan.dryPath.latency : 0;
        for (int j = 0; j < plan.inserts.length; j++) {
            entriesTo[j] = enter(plan.inserts[j]);
            anyWaits |= entriesTo[j] == Entry.WAITS;
            if (entriesTo[j] != Entry.CONTINUES) {
                twoRamps = true;
                latency = Math.max(latency, plan.inserts[j].host.latency);
            }
        }
        secondRampStart =
                twoRamps ? rampFrames + (int) Math.round(latency / layout.sampleRateHz() * layout.frameRateHz()) : 0;
    }

    /** Moves on by a block's frames. */
    void advance(int frames) {
        if (!running) {
            return;
        }
        framesDone += frames;
        if (framesDone >= secondRampStart + rampFrames) {
            running = false;
            from = to;
            System.arraycopy(entriesTo, 0, entriesFrom, 0, entriesTo.length);
        }
    }

    /** Returns the first ramp at a frame of the present block. It rises smoothly from 0 to 1. */
    float firstRamp(int frame) {
        float x = Math.max(0, Math.min(1, (framesDone + frame + 1f) / rampFrames));
        return x * x * (3 - 2 * x);
    }

    float secondRamp(int frame) {
        return firstRamp(frame - secondRampStart);
    }

    private Entry enter(Insert insert) {
        try {
            for (int i = 0; i < from.inserts.length; i++) {
                Insert old = leaving(i);
                if (old != null && old.place() == insert.place() && insert.takeOver(old)) {
                    return Entry.CONTINUES;
                }
            }
            return insert.effect.plugin() instanceof OwnPlugin own ? enterOwn(insert, own) : Entry.FRESH;
        } catch (Throwable e) {
            layout.hookFaults().thrown(e);
            return Entry.FRESH;
        }
    }

    /** A caller's own processor has no twin, so it may be running already. One that is not is reset. */
    private Entry enterOwn(Insert insert, OwnPlugin own) {
        boolean heard = false;
        for (int i = 0; i < from.inserts.length; i++) {
            Insert old = leaving(i);
            if (old != null && old.effect.plugin() instanceof OwnPlugin other && other.processor() == own.processor()) {
                if (!to.holds(old.place())) {
                    return Entry.WAITS;
                }
                heard = true;
            }
        }
        if (!heard) {
            insert.reset();
        }
        return Entry.FRESH;
    }
}
