package dev.polyband.modulated;

import dev.polyband.internal.kernel.AlignedFloats;
import dev.polyband.internal.kernel.BandRows;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.Part;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;

/**
 * {@link MdftModulation} as two matrix products, for small banks with folded rows. A frame's second row is the even
 * part, which gives the real parts of the even bands and the imaginary parts of the odd ones. Its first row is the odd
 * part, and gives the rest. Band 0 has no imaginary part, so the top band takes its column.
 */
record SmallMdftModulation(MdftModulation whole) implements Modulation {
    static boolean suits(int bandCount, Kernels kernels) {
        return (kernels.isVector() && bandCount <= 4 * kernels.lanes())
                || kernels.prefersMatrix(2 * bandCount, 2 * bandCount);
    }

    @Override
    public RowKernel toBands() {
        Kernels kernels = whole.kernels();
        int size = size();
        int row = whole.carriers().rowStride;
        int stride = stride();
        Strides strides = new Strides(2 * row, stride);
        RowKernel cosines = kernels.multiply(new Weights(size, size, this::cosine), strides);
        RowKernel sines = kernels.multiply(new Weights(size, size, this::sine), strides);
        return (window, windowAt, bands, bandsAt, frames) -> {
            sines.apply(window, windowAt, bands, bandsAt + stride / 2, frames);
            cosines.apply(window, windowAt + row, bands, bandsAt, frames);
            for (int re = bandsAt, im = re + stride / 2; re < bandsAt + frames * stride; re += stride, im += stride) {
                kernels.swapOdd(bands, re, im, size);
                bands[re + size] = bands[im];
                bands[im] = 0;
            }
        };
    }

    @Override
    public RowKernel fromBands() {
        Kernels kernels = whole.kernels();
        int size = size();
        int row = whole.carriers().rowStride;
        int stride = stride();
        Strides strides = new Strides(stride, 2 * row);
        RowKernel cosines = kernels.multiply(new Weights(size, size, (band, column) -> cosine(column, band)), strides);
        RowKernel sines = kernels.multiply(new Weights(size, size, (band, column) -> sine(column, band)), strides);
        AlignedFloats parts = new AlignedFloats(whole.maxFrames() * stride);
        return (bands, bandsAt, window, windowAt, frames) -> {
            int at = parts.align();
            float[] values = parts.data;
            System.arraycopy(bands, bandsAt, values, at, frames * stride);
            for (int re = at, im = re + stride / 2; re < at + frames * stride; re += stride, im += stride) {
                kernels.swapOdd(values, re, im, size);
                values[im] = values[re + size];
            }
            sines.apply(values, at + stride / 2, window, windowAt, frames);
            cosines.apply(values, at, window, windowAt + row, frames);
        };
    }

    private double cosine(int column, int band) {
        return whole.weight(column, band, Part.at(band)) + whole.weight(2 * size() - 1 - column, band, Part.at(band));
    }

    private double sine(int column, int slot) {
        int band = slot == 0 ? size() : slot;
        Part part = slot == 0 ? Part.REAL : Part.at(slot + 1);
        return whole.weight(column, band, part) - whole.weight(2 * size() - 1 - column, band, part);
    }

    private int size() {
        return whole.carriers().bandCount;
    }

    private int stride() {
        return BandRows.complexStride(size() + 1);
    }
}
