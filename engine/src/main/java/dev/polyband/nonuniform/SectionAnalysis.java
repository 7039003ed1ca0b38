package dev.polyband.nonuniform;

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

/** Analysis, branch by branch, over one history of the audio. */
final class SectionAnalysis implements Worker {
    private final Branch[] branches;
    private final Window[] windows;
    private final RowKernel[] matrices;
    private final int[] strides;
    private final History[] audio;
    private final float[] windowRows;
    private final float[] bandRows;

    SectionAnalysis(Branch[] branches, Layout layout) {
        Kernels kernels = layout.kernels;
        this.branches = branches;
        windows = new Window[branches.length];
        matrices = new RowKernel[branches.length];
        strides = new int[branches.length];
        int reach = 0;
        int windowFloats = 0;
        int bandFloats = 0;
        for (int i = 0; i < branches.length; i++) {
            Branch b = branches[i];
            windows[i] = Window.analysis(b.taps, b.decimation, b.carriers, kernels);
            strides[i] = kernels.padded(b.bandCount);
            matrices[i] = kernels.multiply(
                    new Weights(2 * b.carriers.bandCount, b.bandCount, b.matrix),
                    new Strides(b.carriers.rowStride, strides[i]));
            reach = Math.max(reach, windows[i].reach + b.padding);
            windowFloats = Math.max(windowFloats, b.maxFrames(layout) * b.carriers.rowStride);
            bandFloats = Math.max(bandFloats, b.maxFrames(layout) * strides[i]);
        }
        windowRows = Floats.roomy(windowFloats);
        bandRows = Floats.roomy(bandFloats);
        audio = new History[layout.channels()];
        for (int channel = 0; channel < audio.length; channel++) {
            audio[channel] = new History(reach, layout.maxBlock());
        }
    }

    @Override
    public void run(Block block, float[][] input, int offset, int first) {
        for (int own = 0; own < audio.length; own++) {
            run(block, first + own, audio[own], input[first + own], offset);
        }
    }

    private void run(Block block, int channel, History history, float[] input, int offset) {
        int at = history.append(block.audioLength());
        System.arraycopy(input, offset, history.data, at, block.audioLength());
        for (int i = 0; i < branches.length; i++) {
            Branch branch = branches[i];
            int frames = block.rowCount(branch.firstBand);
            if (frames > 0) {
                windows[i].apply(
                        history.data, at + block.lead(branch.firstBand) - branch.padding, windowRows, 0, frames);
                matrices[i].apply(windowRows, 0, bandRows, 0, frames);
                for (int k = 0; k < branch.bandCount; k++) {
                    scatter(
                            branch,
                            branch.start(block),
                            k,
                            strides[i],
                            block.groups(channel)[branch.firstBand + k],
                            frames);
                }
            }
        }
    }

    private void scatter(Branch branch, int start, int column, int stride, float[] band, int frames) {
        if (branch.isPlain()) {
            for (int m = 0; m < frames; m++) {
                band[m] = bandRows[m * stride + column];
            }
            return;
        }
        for (int m = 0, phase = start; m < frames; m++) {
            band[m] = (branch.adds ? band[m] : 0) + branch.oscillator[phase] * bandRows[m * stride + column];
            phase = phase + 1 == branch.oscillator.length ? 0 : phase + 1;
        }
    }

    @Override
    public void reset() {
        for (History history : audio) {
            history.reset();
        }
    }
}
