package dev.polyband.nonuniform;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.stream.Layout;
import java.util.Arrays;

/**
 * Interpolates a lone band as one matrix product on its recent samples.
 *
 * <p>Where the decimation is too small to fill two vectors, a row of the product is the audio of a <em>group</em> of frames.
 * A block may end within a group. The frames still to come have no weight in the audio so far, and the next block
 * computes that group again, so the result does not depend on where blocks end.
 */
final class LoneInterpolator implements Interpolator {
    private final int decimation;
    private final int group;
    private final int stride;

    /** The samples before a group that reach into its audio. */
    private final int past;

    private final RowKernel product;

    /** By channel, the samples from {@link #past} before the open group on. */
    private final float[][] samples;

    /** By channel, the frames that the open group has so far. */
    private final int[] open;

    private final AlignedFloats audioRows;

    LoneInterpolator(Branch branch, Layout layout) {
        double[] taps = branch.taps;
        decimation = branch.decimation;
        group = Math.max(1, 2 * layout.kernels.lanes() / decimation);
        stride = layout.kernels.padded(group * decimation);
        int rows = ((taps.length - 1) / decimation + group + 1) & -2; // An even number is summed in two halves.
        past = rows - group;
        Weights.Entries reversedTaps = (row, column) -> {
            int age = column + (past - row) * decimation;
            return age >= 0 && age < taps.length ? taps[taps.length - 1 - age] : 0;
        };
        product = layout.kernels.multiply(
                new Weights(rows, group * decimation, reversedTaps), new Strides(group, stride));
        int groups = branch.maxFrames(layout) / group + 2;
        samples = new float[layout.channels()][];
        Arrays.setAll(samples, channel -> Floats.roomy(past + groups * group));
        open = new int[layout.channels()];
        audioRows = new AlignedFloats(groups * stride);
    }

    @Override
    public void settle(int channel, float[] bandRows, int frames, float[] audio, int to) {
        float[] recent = samples[channel];
        int first = open[channel];
        int end = first + frames;
        System.arraycopy(bandRows, 0, recent, past + first, frames);
        int origin = audioRows.align();
        product.apply(recent, 0, audioRows.data, origin, (end + group - 1) / group);
        int step = stride == group * decimation ? end : group;
        for (int start = 0, at = origin; start < end; start += step, at += stride) {
            int from = Math.max(start, first);
            System.arraycopy(
                    audioRows.data,
                    at + (from - start) * decimation,
                    audio,
                    to + (from - first) * decimation,
                    (Math.min(start + step, end) - from) * decimation);
        }
        open[channel] = end % group;
        System.arraycopy(recent, end - open[channel], recent, 0, past + open[channel]);
    }

    @Override
    public void reset() {
        for (float[] recent : samples) {
            Arrays.fill(recent, 0);
        }
        Arrays.fill(open, 0);
    }
}
