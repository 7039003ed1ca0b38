package dev.polyband.internal.stream;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import java.util.Arrays;

/** A processor in its host's care, which keeps its bad values and exceptions from spreading. */
public final class Hook {
    public final SubbandProcessor processor;
    private final float[][] heldPowers;

    public Hook(SubbandProcessor processor, SubbandLayout layout) {
        this.processor = processor;
        if (layout instanceof Layout stream) {
            stream.noteHook(processor.getClass());
        }
        heldPowers = new float[layout.channels()][layout.bands().size()];
    }

    /** Runs the processor. One that fails is reset, since its state may be as bad as its output. */
    public void process(Block block) {
        FaultLog faults = block.layout().faults;
        boolean failed = false;
        block.holdPowersIn(heldPowers);
        try {
            processor.process(block);
        } catch (Throwable e) {
            faults.thrown(e);
            failed = true;
        }
        if (block.scrub()) {
            faults.badBlock();
            failed = true;
        }
        if (failed) {
            try {
                reset();
            } catch (Throwable e) {
                faults.thrown(e);
            }
        }
    }

    public void reset() {
        for (float[] channel : heldPowers) {
            Arrays.fill(channel, 0);
        }
        processor.reset();
    }
}
