package dev.polyband;

import java.util.List;

/** Processors run in order. */
final class Chain implements SubbandProcessor {
    private final SubbandProcessor[] stages; // An array, since an iterator may allocate.

    Chain(List<? extends SubbandProcessor> stages) {
        this.stages = List.copyOf(stages).toArray(new SubbandProcessor[0]);
    }

    @Override
    public void prepare(SubbandLayout layout) {
        for (SubbandProcessor stage : stages) {
            stage.prepare(layout);
        }
    }

    @Override
    public void process(Subbands block) {
        for (SubbandProcessor stage : stages) {
            stage.process(block);
        }
    }

    @Override
    public void reset() {
        for (SubbandProcessor stage : stages) {
            stage.reset();
        }
    }
}
