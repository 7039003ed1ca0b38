package dev.polyband;

import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Host;
import dev.polyband.internal.stream.WarningRelay;
import java.util.List;

/** Processors run in order, each shielded from the faults of the one before. */
final class Chain implements SubbandProcessor {
    /** A constant, which the JVM allocates as the class loads, and not on the audio thread when the class gets hot. */
    private static final String UNPREPARED = "the chain was not prepared";

    private final List<SubbandProcessor> stages;

    /** An array, since an iterator may allocate. */
    private Host[] hosts = {};

    private boolean prepared;

    Chain(List<? extends SubbandProcessor> stages) {
        this.stages = List.copyOf(stages);
    }

    @Override
    public List<SubbandProcessor> parts() {
        return stages;
    }

    @Override
    public void prepare(SubbandLayout layout) {
        for (SubbandProcessor stage : stages) {
            stage.prepare(layout);
        }
        // A host costs a pass over each block, which a relay has no need of.
        hosts = stages.stream()
                .filter(stage -> !(stage instanceof WarningRelay))
                .map(stage -> new Host(stage, layout))
                .toArray(Host[]::new);
        prepared = true;
    }

    @Override
    public void process(Subbands block) {
        if (!prepared && !stages.isEmpty()) {
            throw new IllegalStateException(UNPREPARED);
        }
        for (Host host : hosts) {
            host.process(Block.of(block));
        }
    }

    @Override
    public void reset() {
        for (Host host : hosts) {
            host.reset();
        }
    }

    @Override
    public void rewind() {
        for (Host host : hosts) {
            host.rewind();
        }
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Chain old) || old.hosts.length != hosts.length) {
            return false;
        }
        for (int i = 0; i < hosts.length; i++) {
            if (!hosts[i].takeOver(old.hosts[i])) {
                reset();
                return false;
            }
        }
        return true;
    }
}
