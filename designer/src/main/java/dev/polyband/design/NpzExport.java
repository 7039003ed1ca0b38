package dev.polyband.design;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.design.internal.Vectors;
import dev.polyband.reports.internal.npy.NpzWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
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
        double[] shifts = Vectors.of(bank.bandCount(), k -> bank.filters(k).shift());
        Map<String, Object> fields = Parts.flat(bank);
        fields.put("shifts", shifts);
        for (Map.Entry<String, Object> field : fields.entrySet()) {
            if (field.getValue() instanceof double[] values) {
                npz.start(field.getKey(), "<f8", values.length);
                npz.interleave(values);
            } else if (field.getValue() instanceof Integer value) {
                npz.integer(field.getKey(), value);
            } else {
                npz.text(field.getKey(), field.getValue().toString());
            }
        }
        boolean complex = Vectors.maxAbs(shifts) > 0 || bank.bands(1).stream().anyMatch(Band::complex);
        int parts = complex ? 2 : 1;
        filters(npz, "analysis", bank, parts, filters -> new double[][] {filters.analysis(), filters.analysisImag()});
        filters(npz, "synthesis", bank, parts, filters ->
                new double[][] {filters.synthesis(), filters.synthesisImag()});
        npz.finish();
    }

    /** Shorter filters end in zeros. */
    private static void filters(
            NpzWriter npz, String name, Bank bank, int parts, Function<BandFilters, double[][]> side)
            throws IOException {
        int length = IntStream.range(0, bank.bandCount())
                .map(k -> side.apply(bank.filters(k))[0].length)
                .max()
                .orElseThrow();
        npz.start(name, parts == 2 ? "<c16" : "<f8", bank.bandCount(), length);
        for (int band = 0; band < bank.bandCount(); band++) {
            npz.interleave(Arrays.stream(side.apply(bank.filters(band)), 0, parts)
                    .map(part -> Arrays.copyOf(part, length))
                    .toArray(double[][]::new));
        }
    }
}
