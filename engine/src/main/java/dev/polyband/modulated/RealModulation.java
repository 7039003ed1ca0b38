package dev.polyband.modulated;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.BandSigns;
import dev.polyband.internal.kernel.DftPlan;
import dev.polyband.internal.kernel.DftPlan.End;
import dev.polyband.internal.kernel.DftPlan.Order;
import dev.polyband.internal.kernel.Flow;
import dev.polyband.internal.kernel.Fold;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.polyphase.Carriers;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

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

    /**
     * The IDFT of {@code (x[2n] − j·x[N − 1 − 2n])·exp(jπ(n + ¼)/N)}, turned by {@code exp(jπk/N)}, is {@code X[2k] + j·X[N − 1
     * − 2k]}.
     */
    private RowKernel dct4(Flow flow, Strides strides) {
        int size = carriers.bandCount;
        DftPlan plan = new DftPlan(size / 2, pairs(column -> 1, Math.PI / (4 * size)), pairs(BandSigns::of, 0));
        return kernels.dft(flow == Flow.TO_BANDS ? plan : plan.transposed(), strides);
    }

    /** Returns a row in which each even column and its mirror image are the parts of one point. */
    private End pairs(IntToDoubleFunction gain, double phase) {
        int size = carriers.bandCount;
        int sign = gain.applyAsDouble(0) == gain.applyAsDouble(size - 1) ? -1 : 1;
        IntToDoubleFunction turn = i -> phase + Math.PI * (i % 2 == 0 ? i : -1 - i) / (2 * size);
        return new End(Order.MIRRORED, 0, size - 1, sign, gain, turn);
    }
}
