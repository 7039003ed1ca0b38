package dev.polyband.modulated;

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
}
