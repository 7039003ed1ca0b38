package dev.polyband.internal.stream;

import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Copies of an engine's blocks, whose synthesis is left to another thread. It allocates, so it is only for files. */
public final class Backlog implements BiConsumer<Subbands, Synthesizer> {
    private final List<Block> blocks = new ArrayList<>();
    private @Nullable SynthesisStream synthesizer;
    private int count;

    @Override
    public void accept(Subbands bands, Synthesizer synthesizer) {
        this.synthesizer = (SynthesisStream) synthesizer;
        Block block = Block.of(bands);
        if (count == blocks.size()) {
            blocks.add(new Block(block.layout()));
        }
        blocks.get(count++).copy(block);
    }

    /** Synthesizes the blocks one after another, from the start of the arrays, and forgets them. */
    public void synthesize(float[][] output) {
        int offset = 0;
        for (int i = 0; synthesizer != null && i < count; i++) {
            synthesizer.synthesizeUnchecked(blocks.get(i), output, offset);
            offset += blocks.get(i).audioLength();
        }
        count = 0;
    }
}
