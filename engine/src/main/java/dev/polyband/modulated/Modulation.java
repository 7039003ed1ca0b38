package dev.polyband.modulated;

import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.polyphase.Carriers;

/**
 * The transform between window rows and subband rows that {@link Carriers} defines. The kernels hold scratch space, so
 * each serves one stream.
 */
interface Modulation {
    /** Returns the step from window rows, which it may overwrite, to subband rows. */
    RowKernel toBands();

    /** Returns the step from subband rows to window rows. */
    RowKernel fromBands();

    /** Picks the fastest way for a size. */
    static Modulation of(Carriers carriers, boolean complex, Kernels kernels, int maxFrames) {
        int bands = carriers.bandCount;
        boolean evenDct4 = !complex && carriers.halfStep == 1 && bands % 2 == 0;
        boolean onMatrix = kernels.prefersMatrix(evenDct4 ? bands / 2 : bands, bands);
        if (!complex && (onMatrix || evenDct4)) {
            return new RealModulation(carriers, kernels, maxFrames, onMatrix);
        }
        return onMatrix
                ? new ComplexModulation(carriers, kernels, maxFrames)
                : new IdftModulation(carriers, complex, kernels);
    }
}
