package dev.polyband.internal.polyphase;

import dev.polyband.internal.kernel.Combs;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.kernel.RowKernel;
import dev.polyband.internal.kernel.Strides;
import dev.polyband.internal.kernel.Weights;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The polyphase half of a bank: a weighted sum of stretches of history. Window rows are cyclic, so the columns fall
 * into two runs, before and after the point where the row wraps, and within each run the inputs are consecutive.
 */
public final class Window {
    /** Describes the filters of one run. */
    @FunctionalInterface
    private interface Run {
        Combs of(int firstColumn, int columns);
    }

    /** How many floats before {@code now} it reads, at most. */
    public final int reach;

    /** The distance between the rows that it writes. */
    public final int outStride;

    private final int[] bounds;
    private final RowKernel[] runs;

    private Window(Kernels kernels, int reach, Strides strides, int columns, int wrap, Run run) {
        this.reach = reach;
        outStride = strides.out();
        bounds = IntStream.of(0, wrap, columns).distinct().toArray();
        runs = new RowKernel[bounds.length - 1];
        Arrays.setAll(runs, r -> kernels.window(run.of(bounds[r], bounds[r + 1] - bounds[r]), strides));
    }

    /** Returns the window from audio to window rows, {@code hop} samples apart, where {@code now} is a row's newest sample. */
    public static Window analysis(double[] taps, int hop, Carriers carriers, Kernels kernels) {
        int period = 2 * carriers.bandCount;
        int periods = periods(taps, carriers);
        int newestColumn = carriers.column(carriers.analysisPlace(0));
        IntToDoubleFunction weight = signed(taps, carriers, carriers::analysisPlace);
        return new Window(
                kernels,
                periods * period,
                new Strides(hop, carriers.rowStride),
                period,
                newestColumn + 1,
                (first, columns) -> {
                    int oldest = (periods - 1) * period + carriers.column(newestColumn - first);
                    Weights weights = new Weights(
                            kernels, periods, columns, (p, i) -> weight.applyAsDouble(oldest - p * period - i));
                    int[] starts = new int[periods / Combs.TEETH];
                    Arrays.setAll(starts, comb -> comb * Combs.TEETH * period - oldest);
                    return new Combs(weights, starts, period / hop);
                });
    }

    /**
     * Returns the window from window rows to {@code hop} samples of audio, where {@code now} is the newest row. The row
     * that is {@code age} hops old is read at column {@code age·hop}, so rows a period apart make a comb.
     */
    public static Window synthesis(double[] taps, int hop, Carriers carriers, Kernels kernels) {
        int spacing = 2 * carriers.bandCount / hop;
        int periods = periods(taps, carriers);
        int[] ages = new int[spacing * periods];
        Arrays.setAll(ages, term -> term / periods + spacing * (periods - 1 - term % periods));
        IntToDoubleFunction weight = signed(taps, carriers, carriers::synthesisPlace);
        int wrap = Math.floorMod(-carriers.synthesisPlace(0), hop);
        // Rows of audio join up, unless a run of the window ends within a vector and so spills past it.
        // A lone vector a row may spill, since the rows are then written in order.
        boolean wholeLanes = hop % kernels.lanes() == 0
                ? wrap % kernels.lanes() == 0
                : hop < kernels.lanes() && wrap == 0 && spacing == 2;
        Strides strides = new Strides(carriers.rowStride, wholeLanes ? hop : hop + kernels.lanes());
        return new Window(kernels, carriers.rowStride * (ages.length - 1), strides, hop, wrap, (first, columns) -> {
            Weights weights = new Weights(
                    kernels, ages.length, columns, (term, i) -> weight.applyAsDouble(ages[term] * hop + first + i));
            int[] starts = new int[ages.length / Combs.TEETH];
            Arrays.setAll(starts, comb -> {
                int age = ages[comb * Combs.TEETH];
                return carriers.column(carriers.synthesisPlace(age * hop + first)) - age * carriers.rowStride;
            });
            return new Combs(weights, starts, spacing);
        });
    }

    /** Returns the taps' length in periods, padded to whole combs. */
    private static int periods(double[] taps, Carriers carriers) {
        int comb = Combs.TEETH * 2 * carriers.bandCount;
        return (taps.length + comb - 1) / comb * Combs.TEETH;
    }

    private static IntToDoubleFunction signed(double[] taps, Carriers carriers, IntUnaryOperator place) {
        return n -> n < taps.length ? carriers.sign(place.applyAsInt(n)) * taps[n] : 0;
    }

    /** Fills one row of {@code out} a hop. The second run overwrites what the first one's spare lanes left. */
    public void apply(float[] history, int now, float[] out, int outAt, int hops) {
        for (int r = 0; r < runs.length; r++) {
            runs[r].apply(history, now, out, outAt + bounds[r], hops);
        }
    }
}
