package dev.polyband;

import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Hook;
import dev.polyband.internal.stream.WarningRelay;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Processors run in order, each shielded from the faults of the one before. */
final class Chain implements SubbandProcessor {
    /** A constant, which the JVM allocates as the class loads, and not on the audio thread when the class gets hot. */
    private static final String UNPREPARED = "the chain was not prepared";

    private final SubbandProcessor[] stages; // An array, since an iterator may allocate.

    private Hook[] hooks = {};
    private boolean prepared;

    Chain(List<? extends SubbandProcessor> stages) {
        this.stages = List.copyOf(stages).toArray(new SubbandProcessor[0]);
    }

    @Override
    public void prepare(SubbandLayout layout) {
        for (SubbandProcessor stage : stages) {
            stage.prepare(layout);
        }
        // A hook costs a pass over each block, which a relay has no need of.
        hooks = Arrays.stream(stages)
                .filter(stage -> !(stage instanceof WarningRelay))
                .map(stage -> new Hook(stage, layout))
                .toArray(Hook[]::new);
        prepared = true;
    }

    @Override
    public void process(Subbands block) {
        if (!prepared && stages.length > 0) {
            throw new IllegalStateException(UNPREPARED);
        }
        for (Hook hook : hooks) {
            hook.process((Block) block);
        }
    }

    @Override
    public void reset() {
        for (Hook hook : hooks) {
            hook.reset();
        }
    }

    @Override
    public void rewind() {
        for (Hook hook : hooks) {
            hook.rewind();
        }
    }

    @Override
    public double previewSeconds() {
        return Arrays.stream(stages)
                .mapToDouble(SubbandProcessor::previewSeconds)
                .max()
                .orElse(0);
    }

    @Override
    public int latencySamples() {
        int sum = 0;
        for (SubbandProcessor stage : stages) {
            sum += stage.latencySamples();
        }
        return sum;
    }

    @Override
    public List<String> findings() {
        return Arrays.stream(stages).flatMap(stage -> stage.findings().stream()).toList();
    }

    @Override
    public List<Path> files() {
        return Arrays.stream(stages).flatMap(stage -> stage.files().stream()).toList();
    }

    @Override
    public double echoSeconds() {
        return Arrays.stream(stages).mapToDouble(SubbandProcessor::echoSeconds).sum();
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Chain old) || old.hooks.length != hooks.length) {
            return false;
        }
        for (int i = 0; i < hooks.length; i++) {
            if (!hooks[i].takeOver(old.hooks[i])) {
                reset();
                return false;
            }
        }
        return true;
    }

    @Override
    public double gainDb(double hz) {
        return Arrays.stream(stages).mapToDouble(stage -> stage.gainDb(hz)).sum();
    }

    @Override
    public boolean shiftsPhase() {
        return Arrays.stream(stages).anyMatch(SubbandProcessor::shiftsPhase);
    }

    @Override
    public double bandWidthHz() {
        return Arrays.stream(stages)
                .mapToDouble(SubbandProcessor::bandWidthHz)
                .min()
                .orElse(SubbandProcessor.super.bandWidthHz());
    }
}
