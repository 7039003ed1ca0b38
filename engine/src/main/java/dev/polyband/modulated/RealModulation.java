package dev.polyband.modulated;

import dev.polyband.internal.kernel.Aligned;
import dev.polyband.internal.kernel.BandSigns;
import dev.polyband.internal.kernel.DftPlan;
import dev.polyband.internal.kernel.Fold;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.polyphase.Carriers;
import dev.polyband.internal.stream.UniformBlock;
import java.util.List;
import java.util.Optional;

/**
 * The real transform. The cosines are odd about the middle of the row, so a row folds to {@code M} values, and what is
 * left is a DCT-IV where {@code φ} is ½ and a DCT-III where it is 0.
 *
 * @param onMatrix true for a matrix product, which serves any size and delay; false for a DCT-IV on the FFT
 */
record RealModulation(Carriers carriers, Kernels kernels, int maxFrames, boolean onMatrix) implements Modulation {
    @Override
    public RowKernel toBands() {
        if (carriers.isFolded) {
            return dct(true, new Strides(carriers.rowStride, bandStride()));
        }
        int size = carriers.bandCount;
        Aligned folded = new Aligned(maxFrames * size);
        RowKernel fold =
                kernels.fold(new Fold(size, 0, 1, carriers.lastColumn(), -1), new Strides(carriers.rowStride, size));
        RowKernel dct = dct(true, new Strides(size, bandStride()));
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
        RowKernel dct = dct(false, new Strides(bandStride(), carriers.rowStride));
        if (carriers.isFolded) {
            return dct;
        }
        RowKernel mirror =
                kernels.fold(new Fold(size, 0, 0, size - 1, -1), new Strides(carriers.rowStride, carriers.rowStride));
        return (bands, bandsAt, window, windowAt, frames) -> {
            dct.apply(bands, bandsAt, window, windowAt, frames);
            carriers.clearIfOnGrid(size, window, windowAt, frames); // Every cosine is zero there.
            mirror.apply(window, windowAt, window, windowAt + carriers.lastColumn() - size + 1, frames);
        };
    }

    private RowKernel dct(boolean toBands, Strides strides) {
        int size = carriers.bandCount;
        Optional<RowKernel> own = carriers.halfStep == 1 ? kernels.dct4(size, toBands, strides) : Optional.empty();
        Weights matrix = new Weights(size, size, toBands ? this::cosine : (band, column) -> cosine(column, band));
        return own.orElseGet(() -> onMatrix ? kernels.multiply(matrix, strides) : dct4(toBands, strides));
    }

    private double cosine(int column, int band) {
        return BandSigns.of(band) * Math.cos(carriers.angle(band, column));
    }

    private int bandStride() {
        return UniformBlock.stride(carriers.bandCount, false);
    }

    /** The DCT-IV on an IDFT of half its size, of {@code (x[2n] − j·x[N − 1 − 2n])·exp(jπ(n + ¼)/N)}. */
    private RowKernel dct4(boolean toBands, Strides strides) {
        int size = carriers.bandCount;
        double phase = Math.PI / (4 * size);
        List<DftPlan.Input> inputs = List.of(
                new DftPlan.Input(0, size / 2, 0, 2, 1, phase),
                new DftPlan.Input(
                        0, size / 2, size - 1, -2, toBands ? 1 : BandSigns.of(size - 1), phase - Math.PI / 2));
        DftPlan.Output output = new DftPlan.Output(
                0,
                size,
                true,
                k -> toBands ? BandSigns.of(k) : 1,
                k -> k % 2 == 0 ? Math.PI * k / (2 * size) : Math.PI * (size - 1 - k) / (2 * size) - Math.PI / 2);
        // On the input, s_k changes sign from each n to the next.
        return kernels.dft(
                new DftPlan(size / 2, Math.PI / size + (toBands ? 0 : Math.PI), inputs, List.of(output)), strides);
    }
}
