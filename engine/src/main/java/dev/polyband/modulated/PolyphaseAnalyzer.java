package dev.polyband.modulated;

import dev.polyband.Analyzer;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.stream.History;
import dev.polyband.internal.stream.Streams;
import dev.polyband.internal.stream.UniformBlock;
import java.util.Arrays;

/** Analysis as a window over the recent audio, and then a transform. */
final class PolyphaseAnalyzer implements Analyzer {
    private final int maxBlock;
    private final Kernels kernels;
    private final UniformBlock block;
    private final History[] audio;
    private final Window window;
    private final float[] windowRows;
    private final RowKernel toBands;

    PolyphaseAnalyzer(ModulatedBank bank, StreamSettings settings) {
        maxBlock = settings.maxBlock();
        kernels = Streams.kernels(settings);
        block = bank.newBlock(settings, kernels);
        Carriers carriers = new Carriers(bank, kernels);
        int reach = Window.reach(bank);
        audio = new History[settings.channels()];
        Arrays.setAll(audio, channel -> new History(reach, maxBlock, kernels.lanes()));
        window = Window.analysis(bank, carriers, kernels);
        windowRows = new float[block.layout().maxFrames() * carriers.rowStride];
        toBands = Modulation.of(carriers, kernels, block.layout().maxFrames()).toBands();
    }

    @Override
    public SubbandLayout layout() {
        return block.layout();
    }

    @Override
    public Kernel kernel() {
        return kernels.isVector() ? Kernel.VECTOR : Kernel.SCALAR;
    }

    @Override
    public Subbands analyze(float[][] input, int offset, int length) {
        Checks.audio(input, audio.length, offset, Checks.inRange("the block's length", length, 0, maxBlock));
        block.cover(block.audioPosition() + block.audioLength(), block.nextLead(), length);
        int frames = block.frames();
        for (int channel = 0; channel < audio.length; channel++) {
            History history = audio[channel];
            int at = history.append(length);
            System.arraycopy(input[channel], offset, history.data, at, length);
            if (frames > 0) {
                window.apply(history.data, at + block.lead(), windowRows, 0, frames);
                toBands.apply(windowRows, 0, block.rows(channel), 0, frames);
            }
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
