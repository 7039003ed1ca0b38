package dev.polyband.modulated;

import dev.polyband.internal.kernel.BandSigns;
import dev.polyband.internal.kernel.DftPlan;
import dev.polyband.internal.kernel.DftPlan.End;
import dev.polyband.internal.kernel.DftPlan.Order;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.polyphase.Carriers;
import java.util.function.IntToDoubleFunction;

/**
 * The transform as one IDFT of size {@code M}, for any size and delay; the real bank keeps the real part.
 *
 * <p>The two halves of a row form one complex sequence, {@code z[n] = (w[n] + j·w[n + M])·exp(jπn/2M)}, whose IDFT
 * holds the even carriers {@code 0, 2, …, 2M − 2}. Carrier {@code 2M − 1 − k} is the conjugate of carrier {@code k}, so
 * those past {@code M} supply the odd bands.
 */
record IdftModulation(Carriers carriers, Kernels kernels) implements Modulation {
    @Override
    public RowKernel toBands() {
        return kernels.dft(plan(), new Strides(carriers.rowStride, carriers.bandStride()));
    }

    @Override
    public RowKernel fromBands() {
        return kernels.dft(plan().transposed(), new Strides(carriers.bandStride(), carriers.rowStride));
    }

    private DftPlan plan() {
        int size = carriers.bandCount;
        End halves = new End(Order.PLAIN, 0, size, 1, n -> 1, n -> Math.PI * n / (2 * size));
        IntToDoubleFunction turn = k -> k % 2 == 0 ? carriers.angle(k, 0) : -carriers.angle(k, 0);
        End bands = carriers.isComplex()
                ? new End(Order.ZIPPED, 0, carriers.bandStride() / 2, 1, k -> 1, turn)
                : End.real(Order.ZIPPED, BandSigns::of, turn);
        return new DftPlan(size, halves, bands);
    }
}
