package dev.polyband.design;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A bank as a C header. Numbers keep every bit. */
final class CHeader {
    private final Bank bank;
    private final String name;
    private final List<String> lines = new ArrayList<>();

    private CHeader(Bank bank, String name) {
        this.bank = bank;
        this.name = name;
    }

    /** Names come from the file's, reduced to an identifier, so that several headers can serve one program. */
    static String of(Bank bank, String fileName) {
        String stem = fileName.replaceFirst("\\.[^.]*$", "").replaceAll("[^A-Za-z0-9]+", "_");
        return new CHeader(bank, (stem.matches("[A-Za-z].*") ? stem : "bank_" + stem).toLowerCase(Locale.ROOT)).text();
    }

    /** Tells whether the header has each band's filters. A tree's or an IIR bank's would be many times their structure's size. */
    static boolean listsFilters(Bank bank) {
        return bank instanceof TwoChannelBank pair
                ? pair.form() == TwoChannelBank.Form.FIR
                : !(bank instanceof ModulatedBank || bank instanceof TreeBank);
    }

    private String text() {
        String guard = name.toUpperCase(Locale.ROOT) + "_H";
        lines.add("/* A filter bank (" + bank.family() + "), exported by Polyband.");
        lines.addAll(explanation());
        lines.addAll(List.of(" */", "#ifndef " + guard, "#define " + guard, ""));
        define("BANDS", bank.bandCount());
        define("DELAY", bank.delaySamples());
        if (bank instanceof ModulatedBank modulated) {
            define("DECIMATION", modulated.decimation());
            define("LENGTH", modulated.prototype().length);
        } else {
            bands();
        }
        List<Parts.Part> parts = Parts.of(bank);
        if (bank instanceof TreeBank) {
            define("LEVELS", parts.size());
        }
        for (int level = 0; level < parts.size(); level++) {
            part(bank instanceof TreeBank ? "level" + level + "_" : "", parts.get(level));
        }
        lines.addAll(List.of("", "#endif", ""));
        return String.join("\n", lines);
    }

    private List<String> explanation() {
        if (bank instanceof ModulatedBank) {
            return List.of(
                    " * With the prototype h, and a = pi (k + 1/2) (n - DELAY/2) / BANDS:",
                    bank.isOversampled()
                            ? " * Band k, on both sides: sqrt(2 DECIMATION / BANDS) h[n] exp(j a). The output is the real part."
                            : " * Band k: 2 h[n] cos(a + (-1)^k pi/4) for analysis, 2 h[n] cos(a - (-1)^k pi/4) for synthesis.");
        }
        String formulas = " * Polyband's docs/bank-file.md gives the formulas of each form.";
        return bank instanceof TreeBank
                ? List.of(" * Level 0 splits the input, and the last level also serves all deeper ones.", formulas)
                : List.of(formulas);
    }

    private void bands() {
        List<Band> bands = bank.bands(1);
        for (int k = 0; k < bands.size(); k++) {
            define("DECIMATION_" + k, bands.get(k).decimation());
            if (listsFilters(bank)) {
                BandFilters filters = bank.filters(k);
                array("analysis_" + k, filters.analysis());
                array("synthesis_" + k, filters.synthesis());
                if (bands.get(k).complex() || filters.shift() != 0) {
                    define("SHIFT_" + k, "(" + filters.shift() + ")");
                    array("analysis_imag_" + k, filters.analysisImag());
                    array("synthesis_imag_" + k, filters.synthesisImag());
                }
            }
        }
    }

    private void part(String prefix, Parts.Part part) {
        lines.add("");
        define(prefix + "FORM", "\"" + part.form() + "\"");
        if (!prefix.isEmpty()) {
            define(prefix + "DELAY", part.delay());
        }
        part.arrays().forEach((key, values) -> {
            String words = prefix + key.replaceAll("([A-Z]|\\d+$)", "_$1").toLowerCase(Locale.ROOT);
            define(words + "_LENGTH", values.length);
            array(words, values.length == 0 ? new double[1] : values); // C has no empty arrays.
        });
    }

    private void define(String macro, Object value) {
        lines.add("#define " + (name + "_" + macro).toUpperCase(Locale.ROOT) + " " + value);
    }

    private void array(String suffix, double[] values) {
        lines.add("static const double " + name + "_" + suffix + "[" + values.length + "] = {");
        Arrays.stream(values).forEach(value -> lines.add("    " + value + ","));
        lines.add("};");
    }
}
