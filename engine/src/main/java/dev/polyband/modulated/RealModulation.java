package dev.polyband.modulated;

import dev.polyband.internal.kernel.BandSigns;
import dev.polyband.internal.kernel.Dct4;
import dev.polyband.internal.kernel.Fold;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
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
        return fused(true, new Strides(carriers.rowStride, carriers.bandStride)).orElseGet(this::foldThenDct);
    }

    @Override
    public RowKernel fromBands() {
        return fused(false, new Strides(carriers.bandStride, carriers.rowStride))
                .orElseGet(this::dctThenMirror);
    }

    private Optional<RowKernel> fused(boolean toBands, Strides strides) {
        return carriers.isEvenDct4() ? kernels.foldedDct4(carriers.bandCount, toBands, strides) : Optional.empty();
    }

    private RowKernel foldThenDct() {
        int size = carriers.bandCount;
        float[] folded = new float[maxFrames * size];
        RowKernel fold =
                kernels.fold(new Fold(size, 0, 1, carriers.lastColumn(), -1), new Strides(carriers.rowStride, size));
        Strides strides = new Strides(size, carriers.bandStride);
        RowKernel dct = onMatrix
                ? kernels.multiply(new Weights(kernels, size, size, this::cosine), strides)
                : fftToBands(strides);
        return (window, windowAt, bands, bandsAt, frames) -> {
            carriers.clearIfOnGrid(2 * size, window, windowAt, frames); // Column 0 has no partner.
            fold.apply(window, windowAt, folded, 0, frames);
            dct.apply(folded, 0, bands, bandsAt, frames);
        };
    }

    private RowKernel dctThenMirror() {
        int size = carriers.bandCount;
        Strides strides = new Strides(carriers.bandStride, carriers.rowStride);
        RowKernel dct = onMatrix
                ? kernels.multiply(new Weights(kernels, size, size, (band, column) -> cosine(column, band)), strides)
                : fftFromBands(strides);
        RowKernel mirror =
                kernels.fold(new Fold(size, 0, 0, size - 1, -1), new Strides(carriers.rowStride, carriers.rowStride));
        return (bands, bandsAt, window, windowAt, frames) -> {
            dct.apply(bands, bandsAt, window, windowAt, frames);
            carriers.clearIfOnGrid(size, window, windowAt, frames); // Every cosine is zero there.
            mirror.apply(window, windowAt, window, windowAt + carriers.lastColumn() - size + 1, frames);
        };
    }

    private double cosine(int column, int band) {
        return BandSigns.of(band) * Math.cos(carriers.angle(band, column));
    }

    private RowKernel fftToBands(Strides strides) {
        Dct4 dct = new Dct4(carriers.bandCount);
        float[] signs = signs();
        return RowKernel.eachRow(strides, (in, inAt, out, outAt) -> {
            dct.transform(in, inAt, out, outAt);
            kernels.scale(signs, out, outAt);
        });
    }

    private RowKernel fftFromBands(Strides strides) {
        Dct4 dct = new Dct4(carriers.bandCount);
        float[] signs = signs();
        return RowKernel.eachRow(strides, (in, inAt, out, outAt) -> {
            System.arraycopy(in, inAt, out, outAt, signs.length);
            kernels.scale(signs, out, outAt);
            dct.transform(out, outAt, out, outAt);
        });
    }

    private float[] signs() {
        float[] signs = new float[carriers.bandCount];
        for (int band = 0; band < signs.length; band++) {
            signs[band] = BandSigns.of(band);
        }
        return signs;
    }
}
