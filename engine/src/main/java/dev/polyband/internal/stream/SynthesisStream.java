package dev.polyband.internal.stream;

import dev.polyband.Bank;
import dev.polyband.Faults;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import dev.polyband.internal.Checks;

/** The synthesizer of every family. It keeps foreign blocks and bad values from the family's {@link Worker}. */
public final class SynthesisStream implements Synthesizer {
    private final Layout layout;
    private final Block own;
    private final Worker worker;
    private long position;
    private int frameLead;

    SynthesisStream(Layout layout, Worker worker) {
        this.layout = layout;
        this.worker = worker;
        own = EmptyBlocks.of(layout);
    }

    public static SynthesisStream of(Bank bank, StreamSettings settings) {
        return (SynthesisStream) bank.synthesizer(settings);
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public Faults faults() {
        return layout.faults.snapshot();
    }

    @Override
    public Block nextBlock(int audioLength) {
        own.moveTo(position, layout.checkLength(audioLength));
        own.clear();
        return own;
    }

    @Override
    public void synthesize(Subbands subbands, float[][] output, int offset) {
        if (!(subbands instanceof Block block && block.hasShapeOf(own))) {
            throw new IllegalArgumentException("the block's bands or channels are not this synthesizer's");
        }
        // Where all frames are alike, a block may come from any point of a stream that has them at the same samples.
        if (layout.storage == Layout.Storage.ROW_A_FRAME
                ? block.frameLead() != frameLead
                : block.audioPosition() != position) {
            throw new IllegalArgumentException("the block starts at sample " + block.audioPosition()
                    + ", out of step with this synthesizer at " + position + "; pass every block, in order");
        }
        Checks.audio(output, layout.channels(), offset, layout.checkLength(block.audioLength()));
        if (block.scrub()) {
            layout.faults.badBlock();
        }
        synthesizeUnchecked(block, output, offset);
    }

    /** For a host that has checked the arguments and scrubbed the block itself. */
    public void synthesizeUnchecked(Block block, float[][] output, int offset) {
        worker.run(block, output, offset, 0);
        position += block.audioLength();
        frameLead = block.nextFrameLead();
    }

    @Override
    public void warmUp() {
        WarmUp.run("synthesis", layout, this::reset, (input, output, length) -> {
            for (int done = 0; done < length; done += layout.maxBlock()) {
                Block block = nextBlock(Math.min(layout.maxBlock(), length - done));
                for (int band = 0; band < block.bandCount(); band++) {
                    if (block.samples(0, band).length() > 0) {
                        block.samples(0, band).set(0, input[0][done]);
                    }
                }
                synthesize(block, output, done);
            }
        });
    }

    @Override
    public void reset() {
        position = 0;
        frameLead = 0;
        own.rewind();
        worker.reset();
        layout.faults.clear();
    }
}
