package dev.polyband.modulated;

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
 * The polyphase half of a bank: a weighted sum of stretches of history. Window rows are cyclic, so the columns fall into
 * two runs, before and after the point where the row wraps, and within each run the inputs are consecutive.
 */
final class Window {
    /** Describes the filters of one run. */
    @FunctionalInterface
    private interface Run {
        Combs of(int firstColumn, int columns);
    }

    private final int[] bounds;
    private final RowKernel[] runs;

    private Window(Kernels kernels, Strides strides, int columns, int wrap, Run run) {
        bounds = IntStream.of(0, wrap, columns).distinct().toArray();
        runs = new RowKernel[bounds.length - 1];
        Arrays.setAll(runs, r -> kernels.window(run.of(bounds[r], bounds[r + 1] - bounds[r]), strides));
    }

    /** Returns the window from audio to window rows, where {@code now} is a frame's newest sample. */
    static Window analysis(ModulatedBank bank, Carriers carriers, Kernels kernels) {
        int period = 2 * bank.bandCount();
        int periods = reach(bank) / period;
        int newestColumn = carriers.column(carriers.analysisPlace(0));
        IntToDoubleFunction weight = signedTaps(bank, carriers, carriers::analysisPlace);
        Strides strides = new Strides(bank.decimation(), carriers.rowStride);
        return new Window(kernels, strides, period, newestColumn + 1, (first, columns) -> {
            int oldest = (periods - 1) * period + carriers.column(newestColumn - first);
            Weights taps =
                    new Weights(kernels, periods, columns, (p, i) -> weight.applyAsDouble(oldest - p * period - i));
            int[] starts = new int[periods / Combs.TEETH];
            Arrays.setAll(starts, comb -> comb * Combs.TEETH * period - oldest);
            return new Combs(taps, starts, period / bank.decimation());
        });
    }

    /**
     * Returns the window from window rows to {@code D} samples of audio, where {@code now} is the newest row. The row
     * that is {@code age} frames old is read at column {@code age·D}, so rows a period apart make a comb.
     */
    static Window synthesis(ModulatedBank bank, Carriers carriers, Kernels kernels, int outStride) {
        int decimation = bank.decimation();
        int spacing = 2 * bank.bandCount() / decimation;
        int periods = reach(bank) / (2 * bank.bandCount());
        int[] ages = new int[spacing * periods];
        Arrays.setAll(ages, term -> term / periods + spacing * (periods - 1 - term % periods));
        IntToDoubleFunction weight = signedTaps(bank, carriers, carriers::synthesisPlace);
        int wrap = Math.floorMod(-carriers.synthesisPlace(0), decimation);
        return new Window(kernels, new Strides(carriers.rowStride, outStride), decimation, wrap, (first, columns) -> {
            Weights taps = new Weights(
                    kernels,
                    ages.length,
                    columns,
                    (term, i) -> weight.applyAsDouble(ages[term] * decimation + first + i));
            int[] starts = new int[ages.length / Combs.TEETH];
            Arrays.setAll(starts, comb -> {
                int age = ages[comb * Combs.TEETH];
                return carriers.column(carriers.synthesisPlace(age * decimation + first)) - age * carriers.rowStride;
            });
            return new Combs(taps, starts, spacing);
        });
    }

    /** Returns how many samples back a window reaches: the prototype's length, padded to whole combs. */
    static int reach(ModulatedBank bank) {
        int comb = Combs.TEETH * 2 * bank.bandCount();
        return (bank.prototype().length + comb - 1) / comb * comb;
    }

    private static IntToDoubleFunction signedTaps(ModulatedBank bank, Carriers carriers, IntUnaryOperator place) {
        double[] prototype = bank.prototype();
        double gain = bank.filterGain();
        return n -> n < prototype.length ? gain * carriers.sign(place.applyAsInt(n)) * prototype[n] : 0;
    }

    /** Fills one row of {@code out} a frame. The second run overwrites what the first one's spare lanes left. */
    void apply(float[] history, int now, float[] out, int outAt, int frames) {
        for (int r = 0; r < runs.length; r++) {
            runs[r].apply(history, now, out, outAt + bounds[r], frames);
        }
    }
}
