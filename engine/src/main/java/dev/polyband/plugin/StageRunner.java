package dev.polyband.plugin;

import dev.polyband.Subbands;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.EmptyBlocks;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Seats;

/** The part of a chain that its engine runs after synthesis. */
final class StageRunner implements Seats.Stage {
    final Runner runner;
    final Unmixing unmixing;

    private final Block dry;

    StageRunner(Layout stream, Layout audio, Plan plan) {
        runner = new Runner(audio, plan);
        unmixing = new Unmixing(stream);
        dry = EmptyBlocks.of(audio);
    }

    @Override
    public boolean wake() {
        boolean awake = !runner.restIfEmpty();
        unmixing.wanted = awake && runner.needsDry();
        return awake;
    }

    @Override
    public void process(Subbands audio) {
        Block block = Block.of(audio);
        if (unmixing.wanted) {
            unmixing.split(block, dry);
        }
        runner.process(block, unmixing.wanted ? dry : block);
    }

    @Override
    public int latencySamples() {
        return runner.wanted().dryPath.latency;
    }
}
