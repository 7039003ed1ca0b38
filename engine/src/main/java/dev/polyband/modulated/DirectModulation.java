package dev.polyband.modulated;

import dev.polyband.internal.kernel.BandSigns;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import dev.polyband.internal.polyphase.Carriers;

/** The transform as one matrix product without folding, for banks too small to fill a vector. It suits rows that start anywhere. */
record DirectModulation(Carriers carriers, Kernels kernels) implements Modulation {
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
        return carriers.bandStride();
    }

    private int values() {
        return carriers.bandCount + (carriers.isComplex() ? stride() / 2 : 0);
    }

    private double entry(int column, int value) {
        boolean complex = carriers.isComplex();
        int band = complex ? value % (stride() / 2) : value;
        double angle = carriers.angle(band, column);
        return band >= carriers.bandCount
                ? 0
                : !complex ? BandSigns.of(band) * Math.cos(angle) : value == band ? Math.cos(angle) : -Math.sin(angle);
    }
}
