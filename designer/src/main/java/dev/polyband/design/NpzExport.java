package dev.polyband.design;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.design.internal.Vectors;
import dev.polyband.reports.internal.npy.NpzWriter;
import dev.polyband.tree.TreeBank;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A bank's filters as a NumPy archive. */
final class NpzExport {
    private static final int VERSION = 1;

    private NpzExport() {}

    static void write(Bank bank, OutputStream out) throws IOException {
        NpzWriter npz = NpzWriter.compressed(out);
        npz.text("format", "polyband-filters");
        npz.integer("version", VERSION);
        npz.text("family", bank.family());
        npz.integer("bands", bank.bandCount());
        npz.integer("delay", bank.delaySamples());
        int[] decimations = bank.bands(1).stream().mapToInt(Band::decimation).toArray();
        npz.integers("decimations", decimations);
        if (Arrays.stream(decimations).distinct().count() == 1) {
            npz.integer("decimation", decimations[0]);
        }
        List<Parts.Part> parts = Parts.of(bank);
        for (int level = 0; level < parts.size(); level++) {
            String prefix = bank instanceof TreeBank ? "level" + level + "_" : "";
            npz.text(prefix + "form", parts.get(level).form());
            if (!prefix.isEmpty()) {
                npz.integer(prefix + "delay", parts.get(level).delay());
            }
            for (Map.Entry<String, double[]> array : parts.get(level).arrays().entrySet()) {
                npz.start(prefix + array.getKey(), "<f8", array.getValue().length);
                npz.interleave(array.getValue());
            }
        }
        double[] shifts = Vectors.of(bank.bandCount(), k -> bank.filters(k).shift());
        npz.start("shifts", "<f8", shifts.length);
        npz.interleave(shifts);
        boolean complex = Vectors.maxAbs(shifts) > 0 || bank.bands(1).stream().anyMatch(Band::complex);
        filters(
                npz,
                "analysis",
                bank,
                complex ? List.of(BandFilters::analysis, BandFilters::analysisImag) : List.of(BandFilters::analysis));
        filters(
                npz,
                "synthesis",
                bank,
                complex
                        ? List.of(BandFilters::synthesis, BandFilters::synthesisImag)
                        : List.of(BandFilters::synthesis));
        npz.finish();
    }

    /** Shorter filters end in zeros. */
    private static void filters(NpzWriter npz, String name, Bank bank, List<Function<BandFilters, double[]>> parts)
            throws IOException {
        int length = IntStream.range(0, bank.bandCount())
                .map(k -> parts.get(0).apply(bank.filters(k)).length)
                .max()
                .orElseThrow();
        npz.start(name, parts.size() == 2 ? "<c16" : "<f8", bank.bandCount(), length);
        for (int band = 0; band < bank.bandCount(); band++) {
            BandFilters filters = bank.filters(band);
            npz.interleave(parts.stream()
                    .map(part -> Arrays.copyOf(part.apply(filters), length))
                    .toArray(double[][]::new));
        }
    }
}
