package dev.polyband.modulated;

import dev.polyband.Analyzer;
import dev.polyband.Kernel;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Aligned;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.polyphase.Window;
import dev.polyband.internal.stream.History;
import dev.polyband.internal.stream.Streams;
import dev.polyband.internal.stream.UniformBlock;
import java.util.Arrays;

/** Analysis as a window over the recent audio, and then a transform. */
final class PolyphaseAnalyzer implements Analyzer {
    private final Polyphase plan;
    private final int maxBlock;
    private final UniformBlock block;
    private final History[] audio;
    private final Window window;
    private final Aligned windowRows;
    private final RowKernel[] toBands;

    /** How long before a frame its first row is. */
    private final int early;

    PolyphaseAnalyzer(Polyphase plan) {
        this.plan = plan;
        block = plan.block;
        maxBlock = block.layout().maxBlock();
        window = Window.analysis(plan.taps, plan.hop, plan.carriers, plan.kernels);
        early = (plan.rowsAFrame - 1) * plan.hop;
        audio = new History[block.channels()];
        Arrays.setAll(audio, channel -> new History(window.reach + early, maxBlock, window.lag + early));
        windowRows = new Aligned(block.layout().maxFrames() * plan.rowsAFrame * plan.carriers.rowStride);
        toBands = plan.transforms(Modulation::toBands);
    }

    @Override
    public SubbandLayout layout() {
        return block.layout();
    }

    @Override
    public Kernel kernel() {
        return Streams.kernel(plan.kernels);
    }

    @Override
    public Subbands analyze(float[][] input, int offset, int length) {
        Checks.audio(input, audio.length, offset, Checks.inRange("the block's length", length, 0, maxBlock));
        block.cover(block.audioPosition() + block.audioLength(), block.nextLead(), length);
        int frames = block.frames();
        int rowsAt = windowRows.align();
        for (int channel = 0; channel < audio.length; channel++) {
            History history = audio[channel];
            int at = history.append(length);
            System.arraycopy(input[channel], offset, history.data, at, length);
            if (frames > 0) {
                window.apply(
                        history.data, at + block.lead() - early, windowRows.data, rowsAt, frames * plan.rowsAFrame);
                toBands[channel].apply(windowRows.data, rowsAt, block.rows(channel), block.origin(channel), frames);
            }
        }
        if (plan.paired) {
            Sidebands.split(block);
        }
        return block;
    }

    @Override
    public void reset() {
        block.cover(0, 0, 0);
        for (History history : audio) {
            history.reset();
        }
    }
}
