package dev.polyband.modulated;

import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;

/**
 * The transform between window rows and subband rows that {@link Carriers} defines. The kernels hold scratch space, so
 * each serves one stream.
 */
interface Modulation {
    /** Returns the step from window rows, which it may overwrite, to subband rows. */
    RowKernel toBands();

    /** Returns the step from subband rows to window rows. */
    RowKernel fromBands();

    /** Picks the fastest way for a size. The matrix serves until the FFT is cheaper, which for other sizes than powers of two is much later. */
    static Modulation of(Carriers carriers, Kernels kernels, int maxFrames) {
        int bands = carriers.bandCount;
        boolean powerOfTwo = Integer.bitCount(bands) == 1;
        int matrixLimit = kernels.isVector() ? (powerOfTwo ? 128 : 512) : (powerOfTwo ? 8 : 96);
        boolean onMatrix = bands <= matrixLimit;
        if (!carriers.complex && (onMatrix || carriers.isEvenDct4())) {
            return new RealModulation(carriers, kernels, maxFrames, onMatrix);
        }
        return onMatrix ? new ComplexModulation(carriers, kernels, maxFrames) : new IdftModulation(carriers);
    }
}
