package dev.polyband.modulated;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.Fold;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.polyphase.Carriers;

/**
 * The complex transform as two matrix products. About the middle of the row the cosines are odd and the sines even, so
 * the real parts need only differences of mirrored columns, and the imaginary parts only sums.
 */
final class ComplexModulation implements Modulation {
    private final Carriers carriers;
    private final Kernels kernels;
    private final int size;
    private final int bandStride;
    /** Mirrored pairs. Where {@code φ} is 0, column {@code M} is its own partner and makes one more. */
    private final int pairs;
    /** Where the sines' half of a folded row starts. */
    private final int sines;

    private final AlignedFloats folded;

    ComplexModulation(Carriers carriers, Kernels kernels, int maxFrames) {
        this.carriers = carriers;
        this.kernels = kernels;
        size = carriers.bandCount;
        bandStride = carriers.bandStride();
        pairs = carriers.lastColumn() / 2 + 1;
        sines = kernels.padded(pairs);
        folded = new AlignedFloats(maxFrames * 2 * sines);
    }

    @Override
    public RowKernel toBands() {
        Strides folding = new Strides(carriers.rowStride, 2 * sines);
        Fold lower = Fold.of(pairs).ascendingFrom(0);
        RowKernel differences = kernels.fold(lower.minusDescendingFrom(carriers.lastColumn()), folding);
        RowKernel sums = kernels.fold(lower.plusDescendingFrom(carriers.lastColumn()), folding);
        Strides strides = new Strides(2 * sines, bandStride);
        RowKernel real = kernels.multiply(new Weights(pairs, size, this::cosine), strides);
        RowKernel imag = kernels.multiply(
                new Weights(pairs, size, (pair, band) -> sine(pair, band) / (pair == size ? 2 : 1)), strides);
        return (window, windowAt, bands, bandsAt, frames) -> {
            int at = folded.align();
            carriers.clearIfOnGrid(2 * size, window, windowAt, frames); // Column 0 has no partner.
            differences.apply(window, windowAt, folded.data, at, frames);
            sums.apply(window, windowAt, folded.data, at + sines, frames);
            real.apply(folded.data, at, bands, bandsAt, frames);
            imag.apply(folded.data, at + sines, bands, bandsAt + bandStride / 2, frames);
        };
    }

    @Override
    public RowKernel fromBands() {
        Strides strides = new Strides(bandStride, 2 * sines);
        RowKernel real = kernels.multiply(new Weights(size, pairs, (band, pair) -> cosine(pair, band)), strides);
        // The sines come out reversed, so that unfolding is a fold too.
        RowKernel imag =
                kernels.multiply(new Weights(size, pairs, (band, pair) -> sine(pairs - 1 - pair, band)), strides);
        Strides unfolding = new Strides(2 * sines, carriers.rowStride);
        RowKernel lowerHalf =
                kernels.fold(Fold.of(size).ascendingFrom(0).plusDescendingFrom(sines + pairs - 1), unfolding);
        RowKernel upperHalf =
                kernels.fold(Fold.of(size).ascendingFrom(sines).minusDescendingFrom(pairs - 1), unfolding);
        return (bands, bandsAt, window, windowAt, frames) -> {
            int at = folded.align();
            real.apply(bands, bandsAt, folded.data, at, frames);
            imag.apply(bands, bandsAt + bandStride / 2, folded.data, at + sines, frames);
            lowerHalf.apply(folded.data, at, window, windowAt, frames);
            upperHalf.apply(folded.data, at, window, windowAt + size, frames);
        };
    }

    private double cosine(int column, int band) {
        return Math.cos(carriers.angle(band, column));
    }

    private double sine(int column, int band) {
        return -Math.sin(carriers.angle(band, column));
    }
}
