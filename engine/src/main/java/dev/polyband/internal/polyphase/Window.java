package dev.polyband.internal.polyphase;

import dev.polyband.internal.kernel.Combs;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * The polyphase half of a bank: a weighted sum of stretches of history. Window rows are cyclic, so the columns fall
 * into two runs, before and after the point where the row wraps, and within each run the inputs are consecutive.
 *
 * <p>{@link Combs} defines the words comb and tooth. With {@link Carriers#folded} rows, the upper half of a row is never stored: the combs that would write or read it
 * run backward over the lower half.
 */
public final class Window {
    /** How many floats before {@code now} it reads, at most. */
    public final int reach;
    /** How far before {@code now} a stretch starts that had best lie on a cache line. */
    public final int lag;
    /** The distance between the rows that it writes. */
    public final int outStride;
    /** Whether the rows join up, with nothing written between or after them. */
    public final boolean isSeamless;

    private final RowKernel kernel;

    private Window(Kernels kernels, Combs combs, Strides strides) {
        int rows = (combs.teeth() + combs.idleTeeth()) * combs.spacing();
        reach = rows * strides.in() + kernels.lanes();
        lag = -combs.starts().applyAsInt(combs.count() - 1, 0);
        outStride = strides.out();
        isSeamless = outStride == combs.columns() && combs.fits(kernels.lanes());
        kernel = kernels.window(combs, strides);
    }

    /** Returns the window from audio to window rows, {@code hop} samples apart, where {@code now} is a row's newest sample. */
    public static Window analysis(double[] taps, int hop, Carriers carriers, Kernels kernels) {
        int period = 2 * carriers.bandCount;
        int teeth = teeth(taps, carriers);
        int newestColumn = carriers.column(carriers.analysisTime(0));
        IntToDoubleFunction weight = signed(taps, carriers, carriers::analysisTime);
        boolean folded = carriers.isFolded;
        // The tap under a comb's first tooth.
        IntBinaryOperator oldest = (comb, i) ->
                (teeth - 1) * period + carriers.column(newestColumn - (folded && comb == 0 ? period - 1 - i : i));
        Combs combs = new Combs(
                folded ? period / 2 : period,
                folded ? Math.min(newestColumn + 1, period - 1 - newestColumn) : newestColumn + 1,
                folded ? 2 : 1,
                carriers.mirror(),
                teeth,
                period / hop,
                (comb, i) -> -oldest.applyAsInt(comb, i),
                (row, i) -> (folded && row < teeth ? -1 : 1)
                        * weight.applyAsDouble(oldest.applyAsInt(row / teeth, i) - row % teeth * period));
        return new Window(kernels, combs, new Strides(hop, carriers.rowStride));
    }

    /**
     * Returns the window from window rows to {@code hop} samples of audio, where {@code now} is the newest row. The row
     * that is {@code age} hops old is read at column {@code age·hop}, so rows a period apart make a comb.
     */
    public static Window synthesis(double[] taps, int hop, Carriers carriers, Kernels kernels) {
        int period = 2 * carriers.bandCount;
        int spacing = period / hop;
        int teeth = teeth(taps, carriers);
        IntToDoubleFunction weight = signed(taps, carriers, carriers::synthesisTime);
        boolean folded = carriers.isFolded;
        // The tap under a comb's first tooth. Of two folded combs, the one in the row's upper half comes first.
        IntBinaryOperator oldest = (comb, i) -> {
            boolean swapped = folded && carriers.column(carriers.synthesisTime(i)) < hop;
            return (teeth - 1) * period + (swapped ? 1 - comb : comb) * hop + i;
        };
        Combs combs = new Combs(
                hop,
                Math.floorMod(-carriers.synthesisTime(0), hop),
                spacing,
                carriers.mirror(),
                teeth,
                spacing,
                (comb, i) -> {
                    int tap = oldest.applyAsInt(comb, i);
                    int column = carriers.column(carriers.synthesisTime(tap));
                    return (folded && comb == 0 ? period - 1 - column : column) - tap / hop * carriers.rowStride;
                },
                (row, i) -> {
                    int tap = oldest.applyAsInt(row / teeth, i) - row % teeth * period;
                    boolean otherRow = carriers.mirror() == Combs.Mirror.ALTERNATING && tap / hop % 2 == 1;
                    return (folded && row < teeth && !otherRow ? -1 : 1) * weight.applyAsDouble(tap);
                });
        // A lone vector a row may spill into the next row, since the rows are then written in order.
        boolean joined = combs.fits(kernels.lanes()) || (combs.wrap() == 0 && spacing == 2);
        return new Window(kernels, combs, new Strides(carriers.rowStride, joined ? hop : hop + kernels.lanes()));
    }

    /** Returns the taps' length in periods. */
    private static int teeth(double[] taps, Carriers carriers) {
        return (taps.length - 1) / (2 * carriers.bandCount) + 1;
    }

    private static IntToDoubleFunction signed(double[] taps, Carriers carriers, IntUnaryOperator time) {
        return n -> n < taps.length ? carriers.sign(time.applyAsInt(n)) * taps[n] : 0;
    }

    /** Fills one row of {@code out} a hop. */
    public void apply(float[] history, int now, float[] out, int outAt, int hops) {
        kernel.apply(history, now, out, outAt, hops);
    }
}
