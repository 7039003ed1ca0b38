package dev.polyband.nonuniform;

import dev.polyband.Partition;
import dev.polyband.Polynomials;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.polyphase.Window;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.History;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Worker;
import java.util.Arrays;

/** Synthesis, branch by branch. Each queues its own audio, so that the sum has one order however the blocks are cut. */
final class SectionSynthesis implements Worker {
    private final Kernels kernels;
    private final Branch[] branches;
    private final Window[] windows;
    private final RowKernel[] matrices;
    private final History[][] windowRows;
    private final History[][] queues;
    private final float[] bandRows;
    private final float[] audioRows;

    SectionSynthesis(Branch[] branches, Layout layout) {

        kernels = layout.kernels;
        this.branches = branches;
        windows = new Window[branches.length];
        matrices = new RowKernel[branches.length];
        windowRows = new History[layout.channels()][branches.length];
        queues = new History[layout.channels()][branches.length];
        int audioFloats = 0;
        for (int i = 0; i < branches.length; i++) {
            Branch b = branches[i];
            int frames = b.maxFrames(layout);
            windows[i] = Window.synthesis(Polynomials.reverse(b.taps), b.decimation, b.carriers, kernels);
            matrices[i] = kernels.multiply(
                    new Weights(b.bandCount, 2 * b.decimation, (k, column) -> b.matrix.at(column, k)),
                    new Strides(b.bandCount, b.carriers.rowStride));
            audioFloats = Math.max(audioFloats, frames * windows[i].outStride);
            for (int channel = 0; channel < queues.length; channel++) {
                windowRows[channel][i] = new History(windows[i].reach, frames * b.carriers.rowStride);
                queues[channel][i] = new History(b.padding + b.decimation, frames * b.decimation);
            }
        }
        bandRows = new float[layout.maxBlock() + Partition.MAX_BANDS];
        audioRows = Floats.roomy(audioFloats);
    }

    @Override
    public void run(Block block, float[][] output, int offset) {
        for (int channel = 0; channel < output.length; channel++) {
            run(block, channel, output[channel], offset);
        }
    }

    private void run(Block block, int channel, float[] output, int offset) {
        Arrays.fill(output, offset, offset + block.audioLength(), 0);
        for (int i = 0; i < branches.length; i++) {
            Branch branch = branches[i];
            int frames = block.rowCount(branch.firstBand);
            History queue = queues[channel][i];
            int at = queue.append(frames * branch.decimation);
            if (frames > 0) {
                for (int k = 0; k < branch.bandCount; k++) {
                    gather(branch, branch.start(block), k, block.groups(channel)[branch.firstBand + k], frames);
                }
                settle(i, windowRows[channel][i], frames, queue.data, at);
            }
            kernels.add(
                    queue.data,
                    at - block.lead(branch.firstBand) - branch.padding,
                    output,
                    offset,
                    block.audioLength());
        }
    }

    private void gather(Branch branch, int start, int column, float[] band, int frames) {
        for (int m = 0, phase = start; m < frames; m++) {
            bandRows[m * branch.bandCount + column] = branch.oscillator[phase] * band[m];
            phase = phase + 1 == branch.oscillator.length ? 0 : phase + 1;
        }
    }

    private void settle(int i, History rows, int frames, float[] audio, int to) {
        int decimation = branches[i].decimation;
        int now = rows.append(frames * branches[i].carriers.rowStride);
        matrices[i].apply(bandRows, 0, rows.data, now, frames);
        if (windows[i].outStride == decimation) {
            windows[i].apply(rows.data, now, audio, to, frames);
            return;
        }
        windows[i].apply(rows.data, now, audioRows, 0, frames);
        for (int m = 0; m < frames; m++) {
            System.arraycopy(audioRows, m * windows[i].outStride, audio, to + m * decimation, decimation);
        }
    }

    @Override
    public void reset() {
        for (int channel = 0; channel < queues.length; channel++) {
            for (int i = 0; i < branches.length; i++) {
                windowRows[channel][i].reset();
                queues[channel][i].reset();
            }
        }
    }
}
