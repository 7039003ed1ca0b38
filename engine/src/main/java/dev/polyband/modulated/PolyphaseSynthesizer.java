package dev.polyband.modulated;

import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Aligned;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.polyphase.Window;
import dev.polyband.internal.stream.History;
import dev.polyband.internal.stream.Streams;
import dev.polyband.internal.stream.UniformBlock;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Synthesis as a transform, and then a window over the recent window rows. A frame settles the {@code D} samples from
 * its own instant on; those past the end of the block wait for the next call.
 */
final class PolyphaseSynthesizer implements Synthesizer {
    private final Polyphase plan;
    private final int maxBlock;
    private final int decimation;
    private final UniformBlock ownBlock;
    private final @Nullable UniformBlock joined;
    private final RowKernel[] fromBands;
    private final History[] windowRows;
    private final Window window;
    private final Aligned audioRows;

    /** For each channel, the samples that the latest frame settled. */
    private final float[][] latest;

    private long position;
    private int lead;

    PolyphaseSynthesizer(Polyphase plan) {
        this.plan = plan;
        ownBlock = plan.block;
        maxBlock = ownBlock.layout().maxBlock();
        decimation = plan.hop * plan.rowsAFrame;
        joined = plan.paired ? (UniformBlock) ownBlock.layout().newBlock() : null;
        int maxRows = ownBlock.layout().maxFrames() * plan.rowsAFrame;
        fromBands = plan.transforms(Modulation::fromBands);
        window = Window.synthesis(plan.taps, plan.hop, plan.carriers, plan.kernels);
        windowRows = new History[ownBlock.channels()];
        Arrays.setAll(windowRows, channel -> new History(window.reach, maxRows * plan.carriers.rowStride));
        audioRows = new Aligned(maxRows * window.outStride);
        latest = new float[ownBlock.channels()][decimation];
    }

    @Override
    public SubbandLayout layout() {
        return ownBlock.layout();
    }

    @Override
    public Subbands nextBlock(int audioLength) {
        ownBlock.cover(position, lead, Checks.inRange("the block's length", audioLength, 0, maxBlock));
        ownBlock.clear();
        return ownBlock;
    }

    @Override
    public void synthesize(Subbands subbands, float[][] output, int offset) {
        if (!(subbands instanceof UniformBlock block && block.hasShapeOf(ownBlock))) {
            throw Streams.foreignBlock();
        }
        if (block.lead() != lead) {
            throw Streams.outOfStep(block, position);
        }
        int length = Checks.inRange("the block's length", block.audioLength(), 0, maxBlock);
        Checks.audio(output, windowRows.length, offset, length);
        position += length;
        lead = block.nextLead();
        if (joined != null) {
            joined.copy(block);
            Sidebands.join(joined);
        }
        for (int channel = 0; channel < windowRows.length; channel++) {
            if (block.lead() > 0) {
                System.arraycopy(
                        latest[channel],
                        decimation - block.lead(),
                        output[channel],
                        offset,
                        Math.min(block.lead(), length));
            }
            if (block.frames() > 0) {
                settleFrames(
                        joined == null ? block : joined,
                        channel,
                        output[channel],
                        offset + block.lead(),
                        offset + length);
            }
        }
    }

    private void settleFrames(UniformBlock block, int channel, float[] output, int start, int end) {
        int rows = block.frames() * plan.rowsAFrame;
        int hop = plan.hop;
        History history = windowRows[channel];
        int at = history.append(rows * plan.carriers.rowStride);
        fromBands[channel].apply(block.rows(channel), block.origin(channel), history.data, at, block.frames());
        if (window.isSeamless && block.nextLead() == 0) {
            window.apply(history.data, at, output, start, rows);
            return;
        }
        int origin = audioRows.align();
        window.apply(history.data, at, audioRows.data, origin, rows);
        int run = window.outStride == hop ? end - start : hop;
        for (int from = origin, to = start; to < end; from += window.outStride, to += run) {
            System.arraycopy(audioRows.data, from, output, to, Math.min(run, end - to));
        }
        for (int row = 0; row < plan.rowsAFrame; row++) {
            System.arraycopy(
                    audioRows.data,
                    origin + (rows - plan.rowsAFrame + row) * window.outStride,
                    latest[channel],
                    row * hop,
                    hop);
        }
    }

    @Override
    public void reset() {
        position = 0;
        lead = 0;
        for (History history : windowRows) {
            history.reset();
        }
    }
}
