package dev.polyband.nonuniform;

import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.math.Partition;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.History;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Worker;
import java.util.Arrays;

/** Synthesis, branch by branch. Each queues its own audio, so that the sum has one order however the blocks are cut. */
final class SectionSynthesis implements Worker {
    private final Kernels kernels;
    private final Branch[] branches;
    private final Interpolator[] interpolators;
    private final History[][] queues;
    private final float[] bandRows;

    SectionSynthesis(Branch[] branches, Layout layout) {
        kernels = layout.kernels;
        this.branches = branches;
        interpolators = new Interpolator[branches.length];
        queues = new History[layout.channels()][branches.length];
        for (int i = 0; i < branches.length; i++) {
            Branch b = branches[i];
            // In plain Java, C2 vectorises a window, but no matrix product.
            interpolators[i] = b.bandCount == 1 && kernels.isVector()
                    ? new LoneInterpolator(b, layout)
                    : new WindowInterpolator(b, layout);
            for (History[] channel : queues) {
                channel[i] = new History(b.padding + b.decimation, b.maxFrames(layout) * b.decimation);
            }
        }
        bandRows = new float[layout.maxBlock() + Partition.MAX_BANDS];
    }

    @Override
    public void run(Block block, float[][] output, int offset, int first) {
        for (int own = 0; own < queues.length; own++) {
            run(block, first + own, own, output[first + own], offset);
        }
    }

    private void run(Block block, int channel, int own, float[] output, int offset) {
        Arrays.fill(output, offset, offset + block.audioLength(), 0);
        for (int i = 0; i < branches.length; i++) {
            Branch branch = branches[i];
            int frames = block.rowCount(branch.firstBand);
            History queue = queues[own][i];
            int at = queue.append(frames * branch.decimation);
            if (frames > 0) {
                interpolators[i].settle(own, rows(branch, block, channel, frames), frames, queue.data, at);
            }
            kernels.add(
                    queue.data,
                    at - block.lead(branch.firstBand) - branch.padding,
                    output,
                    offset,
                    block.audioLength());
        }
    }

    /** Returns a branch's samples, frame by frame. */
    private float[] rows(Branch branch, Block block, int channel, int frames) {
        float[][] bands = block.groups(channel);
        if (branch.isPlain() && branch.bandCount == 1) {
            return bands[branch.firstBand];
        }
        for (int k = 0; k < branch.bandCount; k++) {
            gather(branch, branch.start(block), k, bands[branch.firstBand + k], frames);
        }
        return bandRows;
    }

    private void gather(Branch branch, int start, int column, float[] band, int frames) {
        for (int m = 0, phase = start; m < frames; m++) {
            bandRows[m * branch.bandCount + column] = branch.oscillator[phase] * band[m];
            phase = phase + 1 == branch.oscillator.length ? 0 : phase + 1;
        }
    }

    @Override
    public void reset() {
        for (int i = 0; i < branches.length; i++) {
            interpolators[i].reset();
            for (History[] channel : queues) {
                channel[i].reset();
            }
        }
    }
}
