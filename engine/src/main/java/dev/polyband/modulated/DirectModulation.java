package dev.polyband.modulated;

import dev.polyband.internal.kernel.BandSigns;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.polyphase.Carriers;
import dev.polyband.internal.stream.UniformBlock;

/** The transform as one matrix product without folding, for banks too small to fill a vector. It suits rows that start anywhere. */
record DirectModulation(Carriers carriers, boolean complex, Kernels kernels) implements Modulation {
    @Override
    public RowKernel toBands() {
        return kernels.multiply(
                new Weights(2 * carriers.bandCount, values(), this::entry), new Strides(carriers.rowStride, stride()));
    }

    @Override
    public RowKernel fromBands() {
        return kernels.multiply(
                new Weights(values(), 2 * carriers.bandCount, (value, column) -> entry(column, value)),
                new Strides(stride(), carriers.rowStride));
    }

    private int stride() {
        return UniformBlock.stride(carriers.bandCount, complex);
    }

    private int values() {
        return carriers.bandCount + (complex ? stride() / 2 : 0);
    }

    private double entry(int column, int value) {
        int band = complex ? value % (stride() / 2) : value;
        double angle = carriers.angle(band, column);
        return band >= carriers.bandCount
                ? 0
                : !complex ? BandSigns.of(band) * Math.cos(angle) : value == band ? Math.cos(angle) : -Math.sin(angle);
    }
}
