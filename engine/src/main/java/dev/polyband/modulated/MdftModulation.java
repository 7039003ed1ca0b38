package dev.polyband.modulated;

import dev.polyband.internal.kernel.Aligned;
import dev.polyband.internal.kernel.DftPlan;
import dev.polyband.internal.kernel.Fold;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.polyphase.Carriers;
import dev.polyband.internal.stream.UniformBlock;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The MDFT's transform. A frame has two window rows, half a frame apart: {@code B}, then {@code A}. One gives the cosines
 * of the even bands and the sines of the odd ones, which are the part that is even about the row's ends, and the other
 * gives the rest. So {@code u = even(A) + odd(B)} holds both, and one IDFT of it gives every band.
 *
 * @param swapped exchanges the rows' roles, for the imaginary part of a complex input
 */
record MdftModulation(Carriers carriers, int delay, boolean swapped, Kernels kernels, int maxFrames)
        implements Modulation {
    private static final double QUARTER = Math.PI / 2;
    private static final double OUTER_GAIN = Math.sqrt(0.5);

    /** Returns what a column of {@code u} adds to a part of a band. */
    double weight(int column, int band, boolean imaginary) {
        int half = carriers.bandCount;
        double angle = Math.PI * column * band / half + turn(band) + (band == half ? topTurn() : 0);
        return (band % half == 0 ? OUTER_GAIN : 1) * Math.cos(angle + (imaginary ? QUARTER : 0));
    }

    @Override
    public RowKernel toBands() {
        int half = carriers.bandCount;
        int size = 2 * half;
        int row = carriers.rowStride;
        int stride = UniformBlock.stride(half + 1, true);
        int last = carriers.lastColumn();
        int sign = swapped ? -1 : 1;
        RowKernel fold = kernels.fold(
                new Fold(size, 0, 1, last, -sign, new Fold(size, row, 1, row + last, sign)), new Strides(2 * row, row));
        // Column i stands for τ = −(i + φ) − M/4, so the bands are the conjugates.
        IntToDoubleFunction turn = k -> turn(k) + (k == half ? topTurn() : 0);
        RowKernel dft = transform(
                new DftPlan(
                        size,
                        0,
                        List.of(new DftPlan.Input(0, size, 0, 1, 1, 0)),
                        List.of(
                                new DftPlan.Output(0, half + 1, false, k -> k % half == 0 ? OUTER_GAIN : 1, turn),
                                new DftPlan.Output(
                                        stride / 2,
                                        half + 1,
                                        false,
                                        k -> k % half == 0 ? 0 : 1,
                                        k -> turn(k) + QUARTER))),
                new Strides(row, stride));
        Aligned folded = new Aligned(maxFrames * row);
        return (window, windowAt, bands, bandsAt, frames) -> {
            int at = folded.align();
            wrap(window, windowAt, 2 * frames);
            fold.apply(window, windowAt, folded.data, at, frames);
            dft.apply(folded.data, at, bands, bandsAt, frames);
        };
    }

    @Override
    public RowKernel fromBands() {
        int half = carriers.bandCount;
        int size = 2 * half;
        int row = carriers.rowStride;
        int stride = UniformBlock.stride(half + 1, true);
        List<DftPlan.Input> inputs = List.of(
                new DftPlan.Input(0, half, 0, 1, 1, 0),
                new DftPlan.Input(0, half, stride / 2, 1, 1, QUARTER),
                new DftPlan.Input(0, 1, 0, 1, OUTER_GAIN - 1, 0),
                new DftPlan.Input(half, 1, half, 1, OUTER_GAIN, topTurn()));
        RowKernel dft = transform(
                new DftPlan(size, turn(1), inputs, List.of(new DftPlan.Output(0, size, false, i -> 1, i -> 0))),
                new Strides(stride, row));
        Strides strides = new Strides(row, 2 * row);
        RowKernel first = kernels.fold(new Fold(size, 0, 1, carriers.lastColumn(), swapped ? 1 : -1), strides);
        RowKernel second = kernels.fold(new Fold(size, 0, 1, carriers.lastColumn(), swapped ? -1 : 1), strides);
        Aligned folded = new Aligned(maxFrames * row);
        return (bands, bandsAt, window, windowAt, frames) -> {
            int at = folded.align();
            dft.apply(bands, bandsAt, folded.data, at, frames);
            wrap(folded.data, at, frames);
            first.apply(folded.data, at, window, windowAt, frames);
            second.apply(folded.data, at, window, windowAt + row, frames);
        };
    }

    private RowKernel transform(DftPlan plan, Strides strides) {
        return kernels.prefersMatrix(plan.size(), plan.size())
                ? plan.onMatrix(kernels, strides)
                : kernels.dft(plan, strides);
    }

    /** Returns a band's phase at column 0. */
    private double turn(int band) {
        return QUARTER * band * (carriers.bandCount + carriers.halfStep) / carriers.bandCount;
    }

    /** With an odd delay, the top band is purely imaginary, and is kept as a real value. */
    private double topTurn() {
        return delay % 2 * QUARTER;
    }

    /** Where {@code φ} is 0, column 0 is its own mirror image, which lies just past the row. */
    private void wrap(float[] rows, int at, int count) {
        for (int i = 0; carriers.halfStep == 0 && i < count; i++) {
            rows[at + i * carriers.rowStride + 2 * carriers.bandCount] = rows[at + i * carriers.rowStride];
        }
    }
}
