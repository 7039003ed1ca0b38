package dev.polyband.modulated;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.BandRows;
import dev.polyband.internal.kernel.DftPlan;
import dev.polyband.internal.kernel.DftPlan.End;
import dev.polyband.internal.kernel.DftPlan.Order;
import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.kernel.Fold;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.Part;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.polyphase.Carriers;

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
        return gain(band, part) * Math.cos(Math.PI * column * band / carriers.bandCount + phase(band, part));
    }

    /** The outer bands are real, and nothing lies above them. */
    private double gain(int band, Part part) {
        int half = carriers.bandCount;
        return band > half ? 0 : band % half != 0 ? 1 : part == Part.REAL ? OUTER_GAIN : 0;
    }

    /**
     * Returns the phase of a band's part at column 0. Column {@code i} stands for {@code τ = −(i + φ) − M/4}, so the bands are
     * the conjugates. With an odd delay, the top band is purely imaginary, and is kept as a real value.
     */
    private double phase(int band, Part part) {
        int half = carriers.bandCount;
        return QUARTER * band * (half + carriers.halfStep) / half
                + (band == half ? delay % 2 * QUARTER : 0)
                + part.angle();
    }

    @Override
    public RowKernel toBands() {
        int row = carriers.rowStride;
        RowKernel fold = kernels.fold(firstRow(0).adding(secondRow(row)), new Strides(2 * row, row));
        RowKernel dft = transform(Flow.TO_BANDS);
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
        int row = carriers.rowStride;
        RowKernel dft = transform(Flow.FROM_BANDS);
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

    /** Returns the step between rows of {@code u} and rows of bands. */
    private RowKernel transform(Flow flow) {
        int bands = carriers.bandCount + 1;
        int size = 2 * carriers.bandCount;
        int row = carriers.rowStride;
        int imag = BandRows.complexStride(bands) / 2;
        if (kernels.prefersMatrix(size, size)) {
            Weights.Entries entry = (column, value) -> weight(column, value % imag, Part.at(value / imag));
            return flow == Flow.TO_BANDS
                    ? kernels.multiply(new Weights(size, imag + bands, entry), new Strides(row, 2 * imag))
                    : kernels.multiply(
                            new Weights(imag + bands, size, (value, column) -> entry.at(column, value)),
                            new Strides(2 * imag, row));
        }
        // Only the lower half of the IDFT's bins are bands, so they pass through a longer row.
        DftPlan plan = new DftPlan(
                size,
                End.real(Order.PLAIN, column -> 1, column -> 0),
                new End(Order.PLAIN, 0, size, 1, band -> gain(band, Part.REAL), band -> phase(band, Part.REAL)));
        AlignedFloats bins = new AlignedFloats(2 * size);
        RowKernel dft = kernels.dft(flow == Flow.TO_BANDS ? plan : plan.transposed(), new Strides(0, 0));
        if (flow == Flow.TO_BANDS) {
            return RowKernel.eachRow(new Strides(row, 2 * imag), (in, inAt, out, outAt) -> {
                int at = bins.align();
                dft.apply(in, inAt, bins.data, at, 1);
                System.arraycopy(bins.data, at, out, outAt, bands);
                System.arraycopy(bins.data, at + size + 1, out, outAt + imag + 1, bands - 2);
                out[outAt + imag] = 0;
                out[outAt + imag + bands - 1] = 0;
            });
        }
        return RowKernel.eachRow(new Strides(2 * imag, row), (in, inAt, out, outAt) -> {
            int at = bins.align();
            System.arraycopy(in, inAt, bins.data, at, bands);
            System.arraycopy(in, inAt + imag + 1, bins.data, at + size + 1, bands - 2);
            dft.apply(bins.data, at, out, outAt, 1);
        });
    }

    /** Where {@code φ} is 0, column 0 is its own mirror image, which lies just past the row. */
    private void wrap(float[] rows, int at, int count) {
        for (int i = 0; carriers.halfStep == 0 && i < count; i++) {
            rows[at + i * carriers.rowStride + 2 * carriers.bandCount] = rows[at + i * carriers.rowStride];
        }
    }
}
