package dev.polyband.modulated;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.polyphase.Window;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.EmptyBlocks;
import dev.polyband.internal.stream.History;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Worker;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Synthesis as a transform, and then a window over the recent window rows. A frame settles the {@code D} samples from
 * its own instant on; those past the end of the block wait for the next call.
 */
final class PolyphaseSynthesis implements Worker {
    private final Polyphase plan;

    private final int decimation;

    private final @Nullable Block joined;
    private final RowKernel[] fromBands;
    private final History[] windowRows;
    private final Window window;
    private final AlignedFloats audioRows;

    /** For each channel, the samples that the latest frame settled. */
    private final float[][] latest;

    PolyphaseSynthesis(Polyphase plan) {
        this.plan = plan;
        Layout layout = plan.layout;
        decimation = plan.hop * plan.rowsAFrame;
        joined = plan.isPaired() ? EmptyBlocks.of(layout) : null;
        int maxRows = layout.maxFrames() * plan.rowsAFrame;
        fromBands = plan.transforms(Modulation::fromBands);
        window = Window.synthesis(plan.taps, plan.hop, plan.carriers, layout.kernels);
        windowRows = new History[layout.channels()];
        Arrays.setAll(windowRows, channel -> new History(window.reach, maxRows * plan.carriers.rowStride));
        audioRows = new AlignedFloats(maxRows * window.outStride);
        latest = new float[layout.channels()][decimation];
    }

    @Override
    public void run(Block block, float[][] output, int offset, int first) {
        int length = block.audioLength();
        if (joined != null) {
            joined.copyChannels(block, first);
            Sidebands.join(joined);
        }
        for (int channel = 0; channel < windowRows.length; channel++) {
            if (block.frameLead() > 0) {
                System.arraycopy(
                        latest[channel],
                        decimation - block.frameLead(),
                        output[first + channel],
                        offset,
                        Math.min(block.frameLead(), length));
            }
            if (block.frames() > 0) {
                settleFrames(
                        joined == null ? block : joined,
                        joined == null ? first + channel : channel,
                        channel,
                        output[first + channel],
                        offset + block.frameLead(),
                        offset + length);
            }
        }
    }

    private void settleFrames(Block block, int source, int channel, float[] output, int start, int end) {
        int rows = block.frames() * plan.rowsAFrame;
        int hop = plan.hop;
        History history = windowRows[channel];
        int at = history.append(rows * plan.carriers.rowStride);
        fromBands[channel].apply(block.rows(source), block.origin(source), history.data, at, block.frames());
        if (window.isSeamless && block.nextFrameLead() == 0) {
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

        for (History history : windowRows) {
            history.reset();
        }
    }
}
