package dev.polyband.internal.stream;

import dev.polyband.Analyzer;
import dev.polyband.Bank;
import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Floats;

/** The analyzer of every family. It keeps bad values from the family's {@link Worker}. */
public final class AnalysisStream implements Analyzer {
    private final Layout layout;
    private final Block block;
    private final Worker worker;
    private final float[][] cleaned;
    private FaultLog inputFaults;

    AnalysisStream(Layout layout, Worker worker) {
        this.layout = layout;
        this.worker = worker;
        block = EmptyBlocks.of(layout);
        cleaned = new float[layout.channels()][layout.maxBlock()];
        inputFaults = layout.faults;
    }

    public static AnalysisStream of(Bank bank, StreamSettings settings) {
        return (AnalysisStream) bank.analyzer(settings);
    }

    /** Makes another stream of the same bank this one's side input, whose bad samples then count as this one's. */
    public void attachSide(AnalysisStream side) {
        layout.attachSide(side.layout);
        block.attachSide(side.block);
        side.inputFaults = layout.faults;
    }

    @Override
    public Layout layout() {
        return layout;
    }

    @Override
    public Kernel kernel() {
        return layout.kernels.isVector() ? Kernel.VECTOR : Kernel.SCALAR;
    }

    @Override
    public Faults faults() {
        return layout.faults.snapshot();
    }

    @Override
    public Block analyze(float[][] input, int offset, int length) {
        Checks.audio(input, cleaned.length, offset, layout.checkLength(length));
        boolean sound = true;
        for (float[] channel : input) {
            sound &= layout.kernels.isSound(channel, offset, length);
        }
        if (!sound) {
            clean(input, offset, length);
        }
        block.moveOn(length);
        worker.run(block, sound ? input : cleaned, sound ? offset : 0, 0);
        return block;
    }

    private void clean(float[][] input, int offset, int length) {
        for (int channel = 0; channel < input.length; channel++) {
            System.arraycopy(input[channel], offset, cleaned[channel], 0, length);
            inputFaults.badInput(Floats.scrub(cleaned[channel], 0, length));
        }
    }

    @Override
    public void warmUp() {
        WarmUp.run("analysis", layout, this::reset, (input, output, length) -> {
            for (int done = 0; done < length; done += layout.maxBlock()) {
                analyze(input, done, Math.min(layout.maxBlock(), length - done));
            }
        });
    }

    @Override
    public void reset() {
        block.rewind();
        worker.reset();
        layout.faults.clear();
    }
}
