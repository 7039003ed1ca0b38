package dev.polyband.design;

import com.google.gson.stream.JsonWriter;
import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.modulated.ModulatedBank;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The exports that are text. Numbers keep every bit. */
final class TextExport {
    private TextExport() {}

    static String taps(double[] prototype) {
        return Arrays.stream(prototype).mapToObj(tap -> tap + "\n").collect(Collectors.joining());
    }

    static void filters(Bank bank, OutputStream out) throws IOException {
        JsonWriter json = new JsonWriter(new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)));
        json.beginObject().name("delay").value(bank.delaySamples());
        json.name("bands").beginArray();
        List<Band> bands = bank.bands(1);
        for (int k = 0; k < bands.size(); k++) {
            BandFilters filters = bank.filters(k);
            json.beginObject().name("decimation").value(bands.get(k).decimation());
            array(json, "analysis", filters.analysis());
            array(json, "synthesis", filters.synthesis());
            if (filters.shift() != 0) {
                json.name("shift").value(filters.shift());
            }
            if (bands.get(k).complex() || filters.shift() != 0) {
                array(json, "analysisImag", filters.analysisImag());
                array(json, "synthesisImag", filters.synthesisImag());
            }
            json.endObject();
        }
        json.endArray().endObject().flush();
        out.write('\n');
    }

    private static void array(JsonWriter json, String name, double[] values) throws IOException {
        json.name(name).beginArray();
        for (double value : values) {
            json.value(value);
        }
        json.endArray();
    }

    /** Names come from the file's, reduced to an identifier, so that several headers can serve one program. */
    static String header(Bank bank, String fileName) {
        String stem = fileName.replaceFirst("\\.[^.]*$", "").replaceAll("[^A-Za-z0-9]+", "_");
        String name = (stem.matches("[A-Za-z].*") ? stem : "bank_" + stem).toLowerCase(Locale.ROOT);
        return bank instanceof ModulatedBank modulated ? prototypeHeader(modulated, name) : filtersHeader(bank, name);
    }

    private static String filtersHeader(Bank bank, String name) {
        String macro = name.toUpperCase(Locale.ROOT);
        List<String> lines = new ArrayList<>(List.of(
                "/* The FIR filters of a filter bank (" + bank.family() + "), exported by Polyband. */",
                "#ifndef " + macro + "_H",
                "#define " + macro + "_H",
                "",
                "#define " + macro + "_BANDS " + bank.bandCount(),
                "#define " + macro + "_DELAY " + bank.delaySamples()));
        List<Band> bands = bank.bands(1);
        for (int k = 0; k < bands.size(); k++) {
            BandFilters filters = bank.filters(k);
            lines.addAll(List.of(
                    "",
                    "#define " + macro + "_DECIMATION_" + k + " " + bands.get(k).decimation()));
            lines.add(array(name + "_analysis_" + k, filters.analysis()));
            lines.add(array(name + "_synthesis_" + k, filters.synthesis()));
            if (bands.get(k).complex() || filters.shift() != 0) {
                lines.add("#define " + macro + "_SHIFT_" + k + " (" + filters.shift() + ")");
                lines.add(array(name + "_analysis_imag_" + k, filters.analysisImag()));
                lines.add(array(name + "_synthesis_imag_" + k, filters.synthesisImag()));
            }
        }
        lines.addAll(List.of("", "#endif", ""));
        return String.join("\n", lines);
    }

    private static String array(String name, double[] values) {
        return Arrays.stream(values)
                .mapToObj(value -> "    " + value + ",\n")
                .collect(Collectors.joining("", "static const double " + name + "[" + values.length + "] = {\n", "};"));
    }

    private static String prototypeHeader(ModulatedBank bank, String name) {
        String formula = bank.isOversampled()
                ? " * Band k, on both sides: sqrt(2 DECIMATION / BANDS) h[n] exp(j a). The output is the real part."
                : " * Band k: 2 h[n] cos(a + (-1)^k pi/4) for analysis, 2 h[n] cos(a - (-1)^k pi/4) for synthesis.";
        String macro = name.toUpperCase(Locale.ROOT);
        List<String> lines = new ArrayList<>(List.of(
                "/* The prototype h of a filter bank (" + bank.family() + "), exported by Polyband.",
                " * With a = pi (k + 1/2) (n - DELAY/2) / BANDS:",
                formula,
                " */",
                "#ifndef " + macro + "_H",
                "#define " + macro + "_H",
                "",
                "#define " + macro + "_BANDS " + bank.bandCount(),
                "#define " + macro + "_DECIMATION " + bank.decimation(),
                "#define " + macro + "_DELAY " + bank.delaySamples(),
                "#define " + macro + "_LENGTH " + bank.prototype().length,
                "",
                "static const double " + name + "_prototype[" + macro + "_LENGTH] = {"));
        Arrays.stream(bank.prototype()).forEach(tap -> lines.add("    " + tap + ","));
        lines.addAll(List.of("};", "", "#endif", ""));
        return String.join("\n", lines);
    }
}
