package dev.polyband.nonuniform;

import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.internal.polyphase.Window;
import dev.polyband.internal.stream.History;
import dev.polyband.internal.stream.Layout;
import java.util.Arrays;

/** Interpolates by a branch's matrix, and then its window. */
final class WindowInterpolator implements Interpolator {
    private final int decimation;
    private final int rowStride;
    private final RowKernel matrix;
    private final Window window;
    private final History[] windowRows;
    private final float[] audioRows;

    WindowInterpolator(Branch branch, Layout layout) {
        int frames = branch.maxFrames(layout);
        decimation = branch.decimation;
        rowStride = branch.carriers.rowStride;
        matrix = layout.kernels.multiply(
                new Weights(branch.bandCount, 2 * decimation, (k, column) -> branch.matrix.at(column, k)),
                new Strides(branch.bandCount, rowStride));
        window = Window.synthesis(Polynomials.reverse(branch.taps), decimation, branch.carriers, layout.kernels);
        windowRows = new History[layout.channels()];
        Arrays.setAll(windowRows, channel -> new History(window.reach, frames * rowStride));
        audioRows = Floats.roomy(window.outStride == decimation ? 0 : frames * window.outStride);
    }

    @Override
    public void settle(int channel, float[] bandRows, int frames, float[] audio, int to) {
        History rows = windowRows[channel];
        int now = rows.append(frames * rowStride);
        matrix.apply(bandRows, 0, rows.data, now, frames);
        if (window.outStride == decimation) {
            window.apply(rows.data, now, audio, to, frames);
            return;
        }
        window.apply(rows.data, now, audioRows, 0, frames);
        for (int m = 0; m < frames; m++) {
            System.arraycopy(audioRows, m * window.outStride, audio, to + m * decimation, decimation);
        }
    }

    @Override
    public void reset() {
        for (History rows : windowRows) {
            rows.reset();
        }
    }
}
