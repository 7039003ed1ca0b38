package dev.polyband.plugin;

import dev.polyband.Bank;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Seats;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A chain's effects as they are set up for one stream. It hands each change to the audio thread: those on the bands to one runner,
 * and the stages to another. One thread at a time changes it.
 */
final class Rig {
    /** 36 dB over full scale, which is more than a recorder of floats leaves. */
    private static final double MOST_PEAK = 64;

    final Layout stream;

    private final Workshop workshop;
    private final Seats.@Nullable Seat seat;
    private final Runner bands;

    /** The latency of the engine's processors that come before this chain. */
    private final int ahead;

    /** Null until the chain has had a stage. */
    private volatile @Nullable StageRunner stages;

    /**
     * What a list of effects has become.
     *
     * @param all an insert for each effect, in order
     * @param onBands what the stream's bands go through
     */
    private record Parts(List<Insert> all, List<Insert> onBands, List<Annex> annexes, List<Insert> stages) {
        static Parts empty() {
            return new Parts(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        }
    }

    private Parts parts;

    /** The audio samples that the stream has played. */
    private volatile long played;

    Rig(Layout stream, List<Effect> effects, Timeline mix, boolean bypass, Consumer<String> warn) {
        this.stream = stream;
        ahead = stream.seats == null ? 0 : stream.seats.bandsLatency + stream.seats.latencySamples();
        seat = stream.seats == null ? null : stream.seats.take();
        workshop = new Workshop(stream, warn);
        parts = make(effects, Parts.empty(), mix);
        Timeline share = bypass ? Timeline.level(0) : mix;
        bands = new Runner(stream, new Plan(parts.onBands(), share, stream, null));
        Plan after = null;
        if (seat != null) {
            declare(seat, effects);
            if (!parts.stages().isEmpty()) {
                after = new Plan(parts.stages(), share, Layout.of(seat.audio()), null);
                startStages(seat, after);
            }
        }
        setClocks(bands.wanted(), parts.annexes(), after);
        stream.mostPeak = Math.min(stream.mostPeak, mostPeak());
    }

    /** Fades to other effects, or throws and leaves those that it has. */
    void change(List<Effect> effects, Timeline mix, boolean bypass) {
        Parts made = make(effects, parts, mix);
        if (stream.isRealTime()) {
            made.all().stream().filter(insert -> !parts.all().contains(insert)).forEach(Rehearsal::runOnce);
        }
        Timeline share = bypass ? Timeline.level(0) : mix;
        Plan plan = new Plan(made.onBands(), share, stream, bands.wanted()).orSame(bands.wanted());
        Plan after = null;
        if (seat != null) {
            Layout audio = Layout.of(seat.audio());
            StageRunner old = stages;
            Plan before = old == null ? null : old.runner.wanted();
            after = new Plan(made.stages(), share, audio, before).orSame(before);
            declare(seat, effects);
            if (old == null && after.inserts.length > 0) {
                startStages(seat, new Plan(List.of(), bands.wanted().mix, audio, null));
            }
        }
        setClocks(plan, made.annexes(), after);
        for (int i = 0; i < effects.size(); i++) {
            made.all().get(i).follow(effects.get(i));
        }
        StageRunner running = stages;
        if (running != null && after != null) {
            running.runner.offer(after);
        }
        made.annexes().forEach(annex -> annex.runner().offer(annex.plan()));
        bands.offer(plan);
        parts = made;
    }

    private Parts make(List<Effect> effects, Parts old, Timeline mix) {
        Parts made = Parts.empty();
        for (Routing.Leg leg : Routing.legs(Effect.ofKind(effects, false), stream)) {
            Bank bank = leg.bank();
            if (bank == null) {
                if (stream.isAudio() && !leg.effects().isEmpty()) {
                    throw new IllegalArgumentException(
                            leg.effects().get(0).plugin().name() + " works on the bands, and this stream runs no bank");
                }
                List<Insert> inserts = workshop.inserts(leg.effects(), stream, old.all());
                made.all().addAll(inserts);
                made.onBands().addAll(inserts);
            } else {
                Annex annex = Annex.of(leg.effects(), bank, stream, workshop, old.annexes());
                made.all().addAll(List.of(annex.plan().inserts));
                made.onBands().add(annex.carrier());
                made.annexes().add(annex);
            }
        }
        List<Effect> after = Effect.ofKind(effects, true);
        if (!after.isEmpty()) {
            if (seat == null) {
                throw Seats.noneFor(after.get(0).plugin().name());
            }
            made.stages().addAll(workshop.inserts(after, Layout.of(seat.audio()), old.all()));
            made.all().addAll(made.stages());
        }
        made.all().forEach(insert -> insert.clashWith(mix).ifPresent(workshop.warner(insert.effect)));
        return made;
    }

    /** Tells each effect how late its sound is, so that automation keeps to the times of the input. */
    private void setClocks(Plan onBands, List<Annex> annexes, @Nullable Plan after) {
        int late = setClocks(onBands, ahead, stream);
        for (Annex annex : annexes) {
            setClocks(annex.plan(), annex.carrier().behind() + stream.delaySamples(), annex.inner());
        }
        if (after != null && seat != null) {
            setClocks(after, late + stream.delaySamples(), Layout.of(seat.audio()));
        }
    }

    /** Takes how late the sound is ahead of a plan's bank, and returns that with the plan's latency. */
    private static int setClocks(Plan plan, int samples, Layout layout) {
        int late = samples;
        for (Insert insert : plan.inserts) {
            insert.runsBehind(late);
            late += insert.host.latency;
        }
        plan.clock.lag = late + layout.delaySamples() / 2.0;
        return late;
    }

    private static void declare(Seats.Seat seat, List<Effect> effects) {
        seat.declare(Effect.firstName(effects.stream(), false), Effect.firstName(effects.stream(), true));
    }

    private void startStages(Seats.Seat seat, Plan plan) {
        StageRunner started = new StageRunner(stream, Layout.of(seat.audio()), plan);
        bands.unmixInto(started.unmixing);
        stages = started;
        seat.give(started);
    }

    /** Allows for the gain ahead of the first effect that goes by levels. */
    private double mostPeak() {
        double gainDb = 0;
        for (Insert insert : parts.all()) {
            if (insert.effect.plugin().readsLevels()
                    && !insert.effect.settings().isOn("bypass")) {
                return MOST_PEAK / Math.pow(10, Math.min(0, gainDb) / 20);
            }
            double db = insert.gainDb(Math.min(1000, stream.sampleRateHz() / 4));
            gainDb += Double.isFinite(db) ? db : 0;
        }
        return Double.POSITIVE_INFINITY;
    }

    /** Returns the effects in order. */
    Stream<Insert> inserts() {
        return parts.all().stream();
    }

    /** From any thread. */
    int latencySamples() {
        StageRunner running = stages;
        return bands.wanted().dryPath.latency + (running == null ? 0 : running.latencySamples());
    }

    /** Returns the time that the stream has reached, to a millisecond. */
    double seconds() {
        return Math.rint(1000.0 * played / stream.sampleRateHz()) / 1000;
    }

    void process(Block block) {
        played = block.audioPosition() + block.audioLength();
        bands.process(block, block);
    }

    void restart(boolean keepsLearnt) {
        played = 0;
        bands.restart(keepsLearnt);
        StageRunner running = stages;
        if (running != null) {
            running.runner.restart(keepsLearnt);
            running.unmixing.reset();
        }
    }
}
