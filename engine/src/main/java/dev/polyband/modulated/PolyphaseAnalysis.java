package dev.polyband.modulated;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.polyphase.Window;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.History;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Worker;
import java.util.Arrays;

/** Analysis as a window over the recent audio, and then a transform. */
final class PolyphaseAnalysis implements Worker {
    private final Polyphase plan;

    private final History[] audio;
    private final Window window;
    private final AlignedFloats windowRows;
    private final RowKernel[] toBands;

    /** How long before a frame its first row is. */
    private final int early;

    PolyphaseAnalysis(Polyphase plan) {
        this.plan = plan;
        Layout layout = plan.layout;
        window = Window.analysis(plan.taps, plan.hop, plan.carriers, layout.kernels);
        early = (plan.rowsAFrame - 1) * plan.hop;
        audio = new History[layout.channels()];
        Arrays.setAll(audio, channel -> new History(window.reach + early, layout.maxBlock(), window.lag + early));
        windowRows = new AlignedFloats(layout.maxFrames() * plan.rowsAFrame * plan.carriers.rowStride);
        toBands = plan.transforms(Modulation::toBands);
    }

    @Override
    public void run(Block block, float[][] input, int offset, int first) {
        int length = block.audioLength();
        int frames = block.frames();
        int rowsAt = windowRows.align();
        for (int own = 0; own < audio.length; own++) {
            int channel = first + own;
            History history = audio[own];
            int at = history.append(length);
            System.arraycopy(input[channel], offset, history.data, at, length);
            if (frames > 0) {
                window.apply(
                        history.data,
                        at + block.frameLead() - early,
                        windowRows.data,
                        rowsAt,
                        frames * plan.rowsAFrame);
                toBands[own].apply(windowRows.data, rowsAt, block.rows(channel), block.origin(channel), frames);
            }
        }
        if (plan.isPaired()) {
            Sidebands.split(block, first, audio.length);
        }
    }

    @Override
    public void reset() {

        for (History history : audio) {
            history.reset();
        }
    }
}
