package dev.polyband.modulated;

import dev.polyband.internal.kernel.BandSigns;
import dev.polyband.internal.kernel.DftPlan;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.polyphase.Carriers;
import dev.polyband.internal.stream.UniformBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The transform as one IDFT of size {@code M}, for any size and delay; the real bank keeps the real part.
 *
 * <p>The two halves of a row form one complex sequence, {@code z[n] = (w[n] + j·w[n + M])·exp(jπn/2M)}, whose IDFT
 * holds the even carriers {@code 0, 2, …, 2M − 2}. Carrier {@code 2M − 1 − k} is the conjugate of carrier {@code k}, so
 * those past {@code M} supply the odd bands.
 */
record IdftModulation(Carriers carriers, boolean complex, Kernels kernels) implements Modulation {
    private static final double QUARTER = Math.PI / 2;

    @Override
    public RowKernel toBands() {
        int size = carriers.bandCount;
        int stride = UniformBlock.stride(size, complex);
        IntToDoubleFunction turn = k -> k % 2 == 0 ? carriers.angle(k, 0) : -carriers.angle(k, 0);
        DftPlan.Output real = new DftPlan.Output(0, size, true, k -> complex ? 1 : BandSigns.of(k), turn);
        DftPlan.Output imag = new DftPlan.Output(
                stride / 2, size, true, k -> k % 2 == 0 ? 1 : -1, k -> turn.applyAsDouble(k) + QUARTER);
        List<DftPlan.Input> halves =
                List.of(new DftPlan.Input(0, size, 0, 1, 1, 0), new DftPlan.Input(0, size, size, 1, 1, QUARTER));
        return kernels.dft(
                new DftPlan(size, QUARTER / size, halves, complex ? List.of(real, imag) : List.of(real)),
                new Strides(carriers.rowStride, stride));
    }

    @Override
    public RowKernel fromBands() {
        int size = carriers.bandCount;
        int stride = UniformBlock.stride(size, complex);
        int even = (size + 1) / 2;
        int topOdd = 2 * (size - even) - 1;
        // From one even carrier to the next, the phase at column 0 grows, and s_k changes sign.
        double slope = Math.PI * carriers.halfStep / size + (complex ? 0 : Math.PI);
        double evenPhase = carriers.angle(0, 0);
        double oddPhase = -carriers.angle(topOdd, 0) - slope * even;
        List<DftPlan.Input> inputs = new ArrayList<>(List.of(
                new DftPlan.Input(0, even, 0, 2, 1, evenPhase),
                new DftPlan.Input(even, size - even, topOdd, -2, complex ? 1 : BandSigns.of(topOdd), oddPhase)));
        if (complex) {
            inputs.add(new DftPlan.Input(0, even, stride / 2, 2, 1, evenPhase + QUARTER));
            inputs.add(new DftPlan.Input(even, size - even, stride / 2 + topOdd, -2, 1, oddPhase - QUARTER));
        }
        List<DftPlan.Output> halves = List.of(
                new DftPlan.Output(0, size, false, n -> 1, n -> QUARTER * n / size),
                new DftPlan.Output(size, size, false, n -> 1, n -> QUARTER * n / size + QUARTER));
        return kernels.dft(new DftPlan(size, slope, inputs, halves), new Strides(stride, carriers.rowStride));
    }
}
