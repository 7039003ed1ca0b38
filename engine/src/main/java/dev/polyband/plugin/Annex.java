package dev.polyband.plugin;

import dev.polyband.Bank;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Detour;
import dev.polyband.internal.stream.Layout;
import java.util.List;
import java.util.Optional;

/**
 * Effects in a row that run on a bank of their own, and that their chain runs as one insert.
 *
 * @param carrier the insert that takes the detour
 * @param inner the layout of the effects
 */
record Annex(Insert carrier, Layout inner, Runner runner, Plan plan) {
    private record Running(Runner runner) implements SubbandProcessor {
        @Override
        public void process(Subbands block) {
            runner.process(Block.of(block), Block.of(block));
        }

        @Override
        public int latencySamples() {
            return runner.wanted().dryPath.latency;
        }

        @Override
        public void reset() {
            runner.restart(false);
        }

        @Override
        public void rewind() {
            runner.restart(true);
        }
    }

    /** Goes on with one of the old annexes, if that can fade to these effects. Its runner must then be offered the {@link #plan}. */
    static Annex of(List<Effect> effects, Bank bank, Layout stream, Workshop workshop, List<Annex> old) {
        Effect first = effects.get(0);
        List<Integer> channels = Insert.channels(first, stream);
        return old.stream()
                .filter(annex -> annex.carrier.place() == first.place()
                        && annex.inner.bank().equals(bank)
                        && annex.plan.inserts[0].effect.channelNames().equals(first.channelNames()))
                .findAny()
                .flatMap(annex -> annex.changed(effects, workshop))
                .orElseGet(() -> start(effects, bank, stream, channels, workshop));
    }

    private static Annex start(
            List<Effect> effects, Bank bank, Layout stream, List<Integer> channels, Workshop workshop) {
        Detour.Entry entry = new Detour.Entry(stream.part(channels), bank);
        Layout inner = entry.layout();
        Plan plan = new Plan(workshop.inserts(effects, inner, List.of()), Plan.WET, inner, null);
        Runner runner = new Runner(inner, plan);
        Detour detour = new Detour(entry, new Running(runner));
        Effect carrier = Effect.of(0, new OwnPlugin("detour", detour), "")
                .at(effects.get(0).place());
        return new Annex(Insert.of(carrier, stream, channels, detour), inner, runner, plan);
    }

    /** The chain around it keeps its dry sound in time, so its latency must stay. */
    private Optional<Annex> changed(List<Effect> effects, Workshop workshop) {
        Plan next =
                new Plan(workshop.inserts(effects, inner, List.of(plan.inserts)), Plan.WET, inner, plan).orSame(plan);
        return next.dryPath == plan.dryPath ? Optional.of(new Annex(carrier, inner, runner, next)) : Optional.empty();
    }
}
