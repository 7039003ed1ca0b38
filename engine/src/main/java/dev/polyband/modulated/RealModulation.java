package dev.polyband.modulated;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.BandSigns;
import dev.polyband.internal.kernel.DftPlan;
import dev.polyband.internal.kernel.DftPlan.Input;
import dev.polyband.internal.kernel.DftPlan.Output;
import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.kernel.Fold;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.polyphase.Carriers;
import java.util.List;
import java.util.Optional;

/**
 * The real transform. The cosines are odd about the middle of the row, so a row folds to {@code M} values, and what is
 * left is a DCT-IV where {@code φ} is ½ and a DCT-III where it is 0.
 *
 */
record RealModulation(Carriers carriers, Kernels kernels, int maxFrames, Method method) implements Modulation {
    /** How to transform where the kernels have no DCT-IV of their own. */
    enum Method {
        /** A matrix product, which serves any size and delay. */
        MATRIX,
        /** A DCT-IV on the FFT. */
        FFT
    }

    @Override
    public RowKernel toBands() {
        if (carriers.isFolded) {
            return dct(Flow.TO_BANDS, new Strides(carriers.rowStride, carriers.bandStride()));
        }
        int size = carriers.bandCount;
        AlignedFloats folded = new AlignedFloats(maxFrames * size);
        RowKernel fold = kernels.fold(
                Fold.of(size).ascendingFrom(0).minusDescendingFrom(carriers.lastColumn()),
                new Strides(carriers.rowStride, size));
        RowKernel dct = dct(Flow.TO_BANDS, new Strides(size, carriers.bandStride()));
        return (window, windowAt, bands, bandsAt, frames) -> {
            int at = folded.align();
            carriers.clearIfOnGrid(2 * size, window, windowAt, frames); // Column 0 has no partner.
            fold.apply(window, windowAt, folded.data, at, frames);
            dct.apply(folded.data, at, bands, bandsAt, frames);
        };
    }

    @Override
    public RowKernel fromBands() {
        int size = carriers.bandCount;
        RowKernel dct = dct(Flow.FROM_BANDS, new Strides(carriers.bandStride(), carriers.rowStride));
        if (carriers.isFolded) {
            return dct;
        }
        RowKernel mirror = kernels.fold(
                Fold.of(size).minusDescendingFrom(size - 1), new Strides(carriers.rowStride, carriers.rowStride));
        return (bands, bandsAt, window, windowAt, frames) -> {
            dct.apply(bands, bandsAt, window, windowAt, frames);
            carriers.clearIfOnGrid(size, window, windowAt, frames); // Every cosine is zero there.
            mirror.apply(window, windowAt, window, windowAt + carriers.lastColumn() - size + 1, frames);
        };
    }

    private RowKernel dct(Flow flow, Strides strides) {
        int size = carriers.bandCount;
        Optional<RowKernel> own = carriers.halfStep == 1 ? kernels.dct4(size, flow, strides) : Optional.empty();
        Weights matrix =
                new Weights(size, size, flow == Flow.TO_BANDS ? this::cosine : (band, column) -> cosine(column, band));
        return own.orElseGet(() -> method == Method.MATRIX ? kernels.multiply(matrix, strides) : dct4(flow, strides));
    }

    private double cosine(int column, int band) {
        return BandSigns.of(band) * Math.cos(carriers.angle(band, column));
    }

    /** The DCT-IV on an IDFT of half its size, of {@code (x[2n] − j·x[N − 1 − 2n])·exp(jπ(n + ¼)/N)}. */
    private RowKernel dct4(Flow flow, Strides strides) {
        int size = carriers.bandCount;
        double phase = Math.PI / (4 * size);
        boolean toBands = flow == Flow.TO_BANDS;
        List<Input> inputs = List.of(
                Input.of(size / 2).inStepsOf(2).turned(phase),
                Input.of(size / 2)
                        .readAt(size - 1)
                        .inStepsOf(-2)
                        .scaled(toBands ? 1 : BandSigns.of(size - 1))
                        .turned(phase - Math.PI / 2));
        Output output = Output.zippedOf(size)
                .scaled(k -> toBands ? BandSigns.of(k) : 1)
                .turned(k ->
                        k % 2 == 0 ? Math.PI * k / (2 * size) : Math.PI * (size - 1 - k) / (2 * size) - Math.PI / 2);
        // On the input, s_k changes sign from each n to the next.
        return kernels.dft(
                new DftPlan(size / 2, Math.PI / size + (toBands ? 0 : Math.PI), inputs, List.of(output)), strides);
    }
}
