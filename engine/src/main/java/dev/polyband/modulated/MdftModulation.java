package dev.polyband.modulated;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.BandRows;
import dev.polyband.internal.kernel.DftPlan;
import dev.polyband.internal.kernel.DftPlan.Input;
import dev.polyband.internal.kernel.DftPlan.Output;
import dev.polyband.internal.kernel.Fold;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.Part;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.polyphase.Carriers;
import java.util.List;

/**
 * The MDFT's transform. A frame has two window rows, half a frame apart: {@code B}, then {@code A}. One gives the cosines
 * of the even bands and the sines of the odd ones, which are the part that is even about the row's ends, and the other
 * gives the rest. So {@code u = even(A) + odd(B)} holds both, and one IDFT of it gives every band.
 *
 * @param signal the part of the input that is transformed; for the imaginary one, the rows exchange their roles
 */
record MdftModulation(Carriers carriers, int delay, Part signal, Kernels kernels, int maxFrames) implements Modulation {
    private static final double QUARTER = Math.PI / 2;
    private static final double OUTER_GAIN = Math.sqrt(0.5);

    /** Returns what a column of {@code u} adds to a part of a band. */
    double weight(int column, int band, Part part) {
        int half = carriers.bandCount;
        double angle = Math.PI * column * band / half + turn(band) + (band == half ? topTurn() : 0);
        return (band % half == 0 ? OUTER_GAIN : 1) * Math.cos(angle + part.angle());
    }

    @Override
    public RowKernel toBands() {
        int half = carriers.bandCount;
        int size = 2 * half;
        int row = carriers.rowStride;
        int stride = BandRows.complexStride(half + 1);
        RowKernel fold = kernels.fold(firstRow(0).adding(secondRow(row)), new Strides(2 * row, row));
        // Column i stands for τ = −(i + φ) − M/4, so the bands are the conjugates.
        Output real = Output.of(half + 1)
                .scaled(k -> k % half == 0 ? OUTER_GAIN : 1)
                .turned(k -> turn(k) + (k == half ? topTurn() : 0));
        Output imag = Output.of(half + 1)
                .writtenAt(stride / 2)
                .scaled(k -> k % half == 0 ? 0 : 1)
                .turned(k -> turn(k) + QUARTER);
        RowKernel dft =
                transform(new DftPlan(size, 0, List.of(Input.of(size)), List.of(real, imag)), new Strides(row, stride));
        AlignedFloats folded = new AlignedFloats(maxFrames * row);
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
        int stride = BandRows.complexStride(half + 1);
        Input real = Input.of(half);
        Input imag = Input.of(half).readAt(stride / 2).turned(QUARTER);
        // The lowest band is already among the real parts, at full gain.
        Input lowest = Input.of(1).scaled(OUTER_GAIN - 1);
        Input highest =
                Input.of(1).readAt(half).startingAt(half).scaled(OUTER_GAIN).turned(topTurn());
        List<Input> inputs = List.of(real, imag, lowest, highest);
        RowKernel dft =
                transform(new DftPlan(size, turn(1), inputs, List.of(Output.of(size))), new Strides(stride, row));
        Strides strides = new Strides(row, 2 * row);
        RowKernel first = kernels.fold(firstRow(0), strides);
        RowKernel second = kernels.fold(secondRow(0), strides);
        AlignedFloats folded = new AlignedFloats(maxFrames * row);
        return (bands, bandsAt, window, windowAt, frames) -> {
            int at = folded.align();
            dft.apply(bands, bandsAt, folded.data, at, frames);
            wrap(folded.data, at, frames);
            first.apply(folded.data, at, window, windowAt, frames);
            second.apply(folded.data, at, window, windowAt + row, frames);
        };
    }

    /** Returns the part that a frame's first row stands for, of a row that starts at a column. */
    private Fold firstRow(int at) {
        return signal == Part.REAL ? oddPart(at) : evenPart(at);
    }

    private Fold secondRow(int at) {
        return signal == Part.REAL ? evenPart(at) : oddPart(at);
    }

    private Fold evenPart(int at) {
        return Fold.of(2 * carriers.bandCount).ascendingFrom(at).plusDescendingFrom(at + carriers.lastColumn());
    }

    private Fold oddPart(int at) {
        return Fold.of(2 * carriers.bandCount).ascendingFrom(at).minusDescendingFrom(at + carriers.lastColumn());
    }

    private RowKernel transform(DftPlan plan, Strides strides) {
        return kernels.prefersMatrix(plan.size(), plan.size())
                ? kernels.multiply(plan.asMatrix(), strides)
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
