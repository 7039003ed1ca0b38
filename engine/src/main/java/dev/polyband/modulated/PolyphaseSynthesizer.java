package dev.polyband.modulated;

import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.stream.History;
import dev.polyband.internal.stream.Streams;
import dev.polyband.internal.stream.UniformBlock;
import java.util.Arrays;

/**
 * Synthesis as a transform, and then a window over the recent window rows. A frame settles the {@code D} samples from
 * its own instant on; those past the end of the block wait for the next call.
 */
final class PolyphaseSynthesizer implements Synthesizer {
    private final int maxBlock;
    private final int decimation;
    private final UniformBlock ownBlock;
    private final RowKernel fromBands;
    private final int rowStride;
    private final History[] windowRows;
    private final Window window;
    private final int audioStride;
    private final float[] audioRows;
    /** For each channel, the samples that the latest frame settled. */
    private final float[][] latest;

    private long position;
    private int lead;

    PolyphaseSynthesizer(ModulatedBank bank, StreamSettings settings) {
        maxBlock = settings.maxBlock();
        decimation = bank.decimation();
        Kernels kernels = Streams.kernels(settings);
        ownBlock = bank.newBlock(settings, kernels);
        int maxFrames = ownBlock.layout().maxFrames();
        Carriers carriers = new Carriers(bank, kernels);
        fromBands = Modulation.of(carriers, kernels, maxFrames).fromBands();
        rowStride = carriers.rowStride;
        int reach = rowStride * (Window.reach(bank) / decimation - 1);
        windowRows = new History[settings.channels()];
        Arrays.setAll(windowRows, channel -> new History(reach, maxFrames * rowStride, 0));
        // Rows of audio join up, unless a run of the window ends within a vector and so spills past it.
        boolean wholeLanes = decimation % kernels.lanes() == 0 && carriers.synthesisPlace(0) % kernels.lanes() == 0;
        audioStride = wholeLanes ? decimation : decimation + kernels.lanes();
        window = Window.synthesis(bank, carriers, kernels, audioStride);
        audioRows = new float[maxFrames * audioStride];
        latest = new float[settings.channels()][decimation];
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
            throw new IllegalArgumentException("the block's bands or channels are not this synthesizer's");
        }
        if (block.lead() != lead) {
            throw new IllegalArgumentException("the block starts at sample " + block.audioPosition()
                    + ", out of step with this synthesizer at " + position + "; pass every block, in order");
        }
        int length = Checks.inRange("the block's length", block.audioLength(), 0, maxBlock);
        Checks.audio(output, windowRows.length, offset, length);
        position += length;
        lead = block.nextLead();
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
                settleFrames(block, channel, output[channel], offset + block.lead(), offset + length);
            }
        }
    }

    private void settleFrames(UniformBlock block, int channel, float[] output, int start, int end) {
        int frames = block.frames();
        History history = windowRows[channel];
        int at = history.append(frames * rowStride);
        fromBands.apply(block.rows(channel), 0, history.data, at, frames);
        if (audioStride == decimation && block.nextLead() == 0) {
            window.apply(history.data, at, output, start, frames);
            return;
        }
        window.apply(history.data, at, audioRows, 0, frames);
        for (int from = 0, to = start; to < end; from += audioStride, to += decimation) {
            System.arraycopy(audioRows, from, output, to, Math.min(decimation, end - to));
        }
        System.arraycopy(audioRows, (frames - 1) * audioStride, latest[channel], 0, decimation);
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
