package dev.polyband.plugin;

import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Seats;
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

    /** Null until the chain has had a stage. */
    private volatile @Nullable StageRunner stages;

    private List<Insert> inserts;

    Rig(Layout stream, List<Effect> effects, double mix, boolean bypass, Consumer<String> warn) {
        this.stream = stream;
        seat = stream.seats == null ? null : stream.seats.take();
        workshop = new Workshop(stream, warn);
        inserts = make(effects, List.of(), mix);
        double share = bypass ? 0 : mix;
        bands = new Runner(stream, new Plan(half(inserts, false), share, stream, null));
        if (seat != null) {
            declare(seat, effects);
            if (effects.stream().anyMatch(Effect::isStage)) {
                startStages(seat, new Plan(half(inserts, true), share, Layout.of(seat.audio()), null));
            }
        }
        stream.mostPeak = Math.min(stream.mostPeak, mostPeak());
    }

    /** Fades to other effects, or throws and leaves those that it has. */
    void change(List<Effect> effects, double mix, boolean bypass) {
        List<Insert> made = make(effects, inserts, mix);
        if (stream.isRealTime()) {
            made.stream().filter(insert -> !inserts.contains(insert)).forEach(Rehearsal::runOnce);
        }
        double share = bypass ? 0 : mix;
        Plan plan = new Plan(half(made, false), share, stream, bands.wanted());
        if (seat != null) {
            Layout audio = Layout.of(seat.audio());
            StageRunner running = stages;
            Plan after = new Plan(half(made, true), share, audio, running == null ? null : running.runner.wanted());
            declare(seat, effects);
            if (running == null && after.inserts.length > 0) {
                running = startStages(seat, new Plan(List.of(), bands.wanted().mix, audio, null));
            }
            if (running != null) {
                running.runner.offer(after);
            }
        }
        bands.offer(plan);
        inserts = made;
    }

    private List<Insert> make(List<Effect> effects, List<Insert> old, double mix) {
        List<Insert> made = effects.stream()
                .map(effect -> workshop.insert(effect, layoutFor(effect), old))
                .toList();
        made.forEach(insert -> insert.clashWith(mix).ifPresent(workshop.warner(insert.effect)));
        return made;
    }

    private Layout layoutFor(Effect effect) {
        String name = effect.plugin().name();
        if (!effect.isStage()) {
            if (stream.isAudio()) {
                throw new IllegalArgumentException(name + " works on the bands, and this stream runs no bank");
            }
            return stream;
        }
        if (seat == null) {
            throw Seats.noneFor(name);
        }
        if (stream.backlog() != null) {
            throw new IllegalArgumentException(
                    name
                            + " works on the audio after the bank, and cannot join a file job that has begun without such a stage");
        }
        return Layout.of(seat.audio());
    }

    private static List<Insert> half(List<Insert> inserts, boolean stages) {
        return inserts.stream()
                .filter(insert -> insert.effect.isStage() == stages)
                .toList();
    }

    private static void declare(Seats.Seat seat, List<Effect> effects) {
        seat.declare(Effect.firstName(effects.stream(), false), Effect.firstName(effects.stream(), true));
    }

    private StageRunner startStages(Seats.Seat seat, Plan plan) {
        StageRunner started = new StageRunner(stream, Layout.of(seat.audio()), plan);
        bands.unmixInto(started.unmixing);
        stages = started;
        seat.give(started);
        return started;
    }

    /** Allows for the gain ahead of the first effect that goes by levels. */
    private double mostPeak() {
        double gainDb = 0;
        for (Insert insert : inserts) {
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
        return inserts.stream();
    }

    /** From any thread. */
    int latencySamples() {
        StageRunner running = stages;
        return bands.wanted().dryPath.latency + (running == null ? 0 : running.latencySamples());
    }

    void process(Block block) {
        bands.process(block, block);
    }

    void restart(boolean keepsLearnt) {
        bands.restart(keepsLearnt);
        StageRunner running = stages;
        if (running != null) {
            running.runner.restart(keepsLearnt);
            running.unmixing.reset();
        }
    }
}
