package dev.polyband.design;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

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
            List<Band> bands = bank.bands(1);
            for (int k = 0; k < bands.size(); k++) {
                Map<String, Object> fields = listsFilters(bank)
                        ? Parts.band(bands.get(k), bank.filters(k))
                        : Map.of("decimation", bands.get(k).decimation());
                int band = k;
                fields.forEach((key, value) -> field(key + band, value));
            }
        }
        if (bank instanceof TreeBank tree) {
            define("LEVELS", tree.levels().size());
        }
        Parts.flat(bank).forEach((key, value) -> {
            if (value instanceof double[] values) {
                define(words(key) + "_LENGTH", values.length);
            }
            field(key, value);
        });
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

    private static String words(String key) {
        return key.replaceAll("([A-Z]|\\d+$)", "_$1").toLowerCase(Locale.ROOT);
    }

    private void define(String macro, Object value) {
        lines.add("#define " + (name + "_" + macro).toUpperCase(Locale.ROOT) + " " + value);
    }

    private void field(String key, Object value) {
        if (value instanceof double[] values) {
            int length = Math.max(1, values.length); // C has no empty arrays.
            lines.add("static const double " + name + "_" + words(key) + "[" + length + "] = {");
            Arrays.stream(Arrays.copyOf(values, length)).forEach(number -> lines.add("    " + number + ","));
            lines.add("};");
        } else {
            define(
                    words(key),
                    value instanceof String
                            ? "\"" + value + "\""
                            : value instanceof Double ? "(" + value + ")" : value);
        }
    }
}
