package dev.polyband.modulated;

import dev.polyband.internal.kernel.BandSigns;
import dev.polyband.internal.kernel.DftPlan;
import dev.polyband.internal.kernel.DftPlan.Input;
import dev.polyband.internal.kernel.DftPlan.Output;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.polyphase.Carriers;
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
record IdftModulation(Carriers carriers, Kernels kernels) implements Modulation {
    private static final double QUARTER = Math.PI / 2;

    @Override
    public RowKernel toBands() {
        int size = carriers.bandCount;
        int stride = carriers.bandStride();
        boolean complex = carriers.isComplex();
        IntToDoubleFunction turn = k -> k % 2 == 0 ? carriers.angle(k, 0) : -carriers.angle(k, 0);
        Output real =
                Output.zippedOf(size).scaled(k -> complex ? 1 : BandSigns.of(k)).turned(turn);
        Output imag = Output.zippedOf(size)
                .writtenAt(stride / 2)
                .scaled(k -> k % 2 == 0 ? 1 : -1)
                .turned(k -> turn.applyAsDouble(k) + QUARTER);
        List<Input> halves = List.of(Input.of(size), Input.of(size).readAt(size).turned(QUARTER));
        return kernels.dft(
                new DftPlan(size, QUARTER / size, halves, complex ? List.of(real, imag) : List.of(real)),
                new Strides(carriers.rowStride, stride));
    }

    @Override
    public RowKernel fromBands() {
        int size = carriers.bandCount;
        int stride = carriers.bandStride();
        boolean complex = carriers.isComplex();
        int even = (size + 1) / 2;
        int topOdd = 2 * (size - even) - 1;
        // From one even carrier to the next, the phase at column 0 grows, and s_k changes sign.
        double slope = Math.PI * carriers.halfStep / size + (complex ? 0 : Math.PI);
        double evenPhase = carriers.angle(0, 0);
        double oddPhase = -carriers.angle(topOdd, 0) - slope * even;
        Input evens = Input.of(even).inStepsOf(2);
        Input odds = Input.of(size - even).inStepsOf(-2).startingAt(even);
        List<Input> inputs = new ArrayList<>(List.of(
                evens.turned(evenPhase),
                odds.readAt(topOdd).scaled(complex ? 1 : BandSigns.of(topOdd)).turned(oddPhase)));
        if (complex) {
            inputs.add(evens.readAt(stride / 2).turned(evenPhase + QUARTER));
            inputs.add(odds.readAt(stride / 2 + topOdd).turned(oddPhase - QUARTER));
        }
        List<Output> halves = List.of(
                Output.of(size).turned(n -> QUARTER * n / size),
                Output.of(size).writtenAt(size).turned(n -> QUARTER * n / size + QUARTER));
        return kernels.dft(new DftPlan(size, slope, inputs, halves), new Strides(stride, carriers.rowStride));
    }
}
