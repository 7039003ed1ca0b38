package dev.polyband.cli.research;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import dev.polyband.cli.terminal.Console;
import dev.polyband.coding.Comparison;
import dev.polyband.coding.Corpus;
import dev.polyband.coding.Peaq;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        description = {
            "Aligns two audio or .pbc files, or those of two folders, and measures the second against the first.",
            "It gives the SNR, the noise-to-mask ratio, and the grades of PEAQ (ITU-R BS.1387; not certified)."
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
public final class CompareCommand implements Callable<Integer> {
    enum Versions {
        BOTH,
        BASIC,
        NONE
    }

    @Mixin
    private Console console;

    @Parameters(index = "0", paramLabel = "REFERENCE", description = "The original, or a folder of them.")
    private Path reference;

    @Parameters(
            index = "1",
            paramLabel = "TEST",
            description = "What became of it, or a folder whose files have the originals' names.")
    private Path test;

    @Option(names = "--match", description = "Remove the test's gain, and any fraction of a sample in its delay.")
    private boolean match;

    @Option(
            names = "--peaq",
            paramLabel = "both|basic|none",
            description = "Which versions of PEAQ to run; the advanced one takes most of the time (default: both).")
    private Versions versions = Versions.BOTH;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        List<Comparison.Option> options = new ArrayList<>();
        if (match) {
            options.add(Comparison.Option.MATCH);
        }
        if (versions != Versions.BOTH) {
            options.add(versions == Versions.BASIC ? Comparison.Option.NO_ADVANCED_PEAQ : Comparison.Option.NO_PEAQ);
        }
        Comparison.Option[] chosen = options.toArray(Comparison.Option[]::new);
        if (Files.isDirectory(reference) || Files.isDirectory(test)) {
            return folders(chosen);
        }
        Comparison result = Comparison.of(reference, test, chosen);
        result.warnings().forEach(console::warn);
        console.result(json ? json(result) + "\n" : text(result));
        return 0;
    }

    private int folders(Comparison.Option[] options) throws IOException {
        if (!Files.isDirectory(test)) {
            throw new IllegalArgumentException(
                    "a folder of references needs a folder of tests, which " + test + " is not");
        }
        Corpus corpus = Batch.find(List.of(reference), test, console);
        List<Batch.Outcome<Comparison>> outcomes = Batch.run(corpus.items(), console, item -> {
            Comparison result = Comparison.of(item.file(), corpus.counterpart(item, test), options);
            result.warnings().forEach(line -> console.warn(item.name() + ": " + line));
            return result;
        });
        console.result(json ? json(outcomes) + "\n" : table(outcomes));
        Batch.requireAll(outcomes);
        return 0;
    }

    private JsonArray json(List<Batch.Outcome<Comparison>> outcomes) {
        JsonArray all = new JsonArray();
        for (Batch.Outcome<Comparison> outcome : outcomes) {
            JsonObject row = new JsonObject();
            row.addProperty("file", outcome.item().name().toString());
            row.addProperty("failure", outcome.failure());
            if (outcome.result() != null) {
                json(outcome.result()).asMap().forEach(row::add);
            }
            all.add(row);
        }
        return all;
    }

    /** A mean is left out where a file lacks its figure, since a mean of the rest would leave out the worst. */
    private static String table(List<Batch.Outcome<Comparison>> outcomes) {
        StringBuilder text = new StringBuilder("    SNR dB Segmental    NMR dB       ODG  Adv. ODG  File\n");
        double[] means = new double[5];
        long count =
                outcomes.stream().filter(outcome -> outcome.result() != null).count();
        for (Batch.Outcome<Comparison> outcome : outcomes) {
            Comparison result = outcome.result();
            if (result != null) {
                double[] figures = {
                    result.overall().snrDb(),
                    result.overall().segmentalSnrDb(),
                    result.overall().nmrDb(),
                    odg(result.peaq()),
                    odg(result.advancedPeaq())
                };
                Arrays.setAll(means, i -> means[i] + figures[i] / (double) count);
                text.append(line(figures, outcome.item().name().toString()));
            }
        }
        return count == 0 ? "" : text + line(means, "mean of " + count);
    }

    private static double odg(@Nullable Peaq grade) {
        return grade == null ? Double.NaN : grade.odg();
    }

    private static String line(double[] figures, String label) {
        return Arrays.stream(figures)
                .mapToObj(value -> Double.isNaN(value) ? " ".repeat(10) : String.format(Locale.ROOT, "%10.2f", value))
                .collect(Collectors.joining("", "", "  " + Console.printable(label) + "\n"));
    }

    private JsonObject json(Comparison result) {
        Gson gson = new Gson();
        JsonObject all = new JsonObject();
        all.addProperty("lag", result.lag());
        all.addProperty("delay", result.differences().delay());
        all.addProperty("gainDb", result.differences().gainDb());
        all.addProperty("inverted", result.differences().inverted());
        all.addProperty("matched", match);
        all.add("differences", gson.toJsonTree(result.differences().lines()));
        all.addProperty("frames", result.frames());
        Stream.of("odg", "di", "movs").forEach(key -> all.add(key, JsonNull.INSTANCE));
        if (result.peaq() != null) {
            gson.toJsonTree(result.peaq()).getAsJsonObject().asMap().forEach(all::add);
        }
        all.add("advanced", gson.toJsonTree(result.advancedPeaq()));
        gson.toJsonTree(result.overall()).getAsJsonObject().asMap().forEach(all::add);
        all.add("bands", gson.toJsonTree(result.bands()));
        all.add("warnings", gson.toJsonTree(result.warnings()));
        return all;
    }

    private static String text(Comparison result) {
        StringBuilder text = new StringBuilder(
                result.lag() == 0
                        ? "The test has no lag, and " + result.frames() + " samples were scored.\n"
                        : "The test is " + Math.abs((long) result.lag()) + " samples "
                                + (result.lag() < 0 ? "early" : "late") + ", and " + result.frames()
                                + " were scored.\n");
        result.differences()
                .lines()
                .forEach(line -> text.append(Character.toUpperCase(line.charAt(0)) + line.substring(1) + ".\n"));
        text.append(grade("basic", result.peaq()) + grade("advanced", result.advancedPeaq()));
        if (result.peaq() != null || result.advancedPeaq() != null) {
            text.append("An ODG of 0 is not heard, and -4 is very annoying. This PEAQ judges 16-bit samples, and is not"
                    + " certified.\n");
        }
        text.append("\n             Hz   SNR dB  Segmental   NMR dB  Disturbed\n");
        Stream.concat(Stream.of(result.overall()), result.bands().stream())
                .forEach(f -> text.append(String.format(
                        Locale.ROOT,
                        "%15s %8.1f %10.1f %8.1f %9.1f%%\n",
                        f.equals(result.overall())
                                ? "overall"
                                : Math.round(f.lowHz()) + " to " + Math.round(f.highHz()),
                        f.snrDb(),
                        f.segmentalSnrDb(),
                        f.nmrDb(),
                        100 * f.disturbedShare())));
        return text.toString();
    }

    private static String grade(String version, @Nullable Peaq grade) {
        if (grade == null) {
            return "";
        }
        StringBuilder text = new StringBuilder(
                String.format(Locale.ROOT, "\nPEAQ, %s version: ODG %.3f, DI %.3f", version, grade.odg(), grade.di()));
        int count = 0;
        for (String name : grade.movs().keySet()) {
            text.append(count++ % 3 == 0 ? "\n" : "")
                    .append(String.format(
                            Locale.ROOT, "    %-17s %8.3f", name, grade.movs().get(name)));
        }
        return text.append('\n').toString();
    }
}
