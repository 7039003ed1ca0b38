package dev.polyband.cli;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import dev.polyband.coding.Comparison;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "compare", description = "Aligns two audio files, and measures the second against the first.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class CompareCommand implements Callable<Integer> {
    @Mixin
    private Console console;

    @Parameters(index = "0", paramLabel = "REFERENCE", description = "The original.")
    private Path reference;

    @Parameters(index = "1", paramLabel = "TEST", description = "What became of it.")
    private Path test;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        Comparison result = Comparison.of(reference, test);
        result.warnings().forEach(console::warn);
        if (json) {
            JsonObject all = new Gson().toJsonTree(result).getAsJsonObject();
            Objects.requireNonNull(all.remove("overall"))
                    .getAsJsonObject()
                    .asMap()
                    .forEach(all::add);
            console.result(all + "\n");
            return 0;
        }
        console.result("The test is " + result.lag()
                + " samples late.\n\n             Hz   SNR dB  Segmental   NMR dB  Disturbed\n");
        Stream.concat(Stream.of(result.overall()), result.bands().stream())
                .forEach(f -> console.result(String.format(
                        Locale.ROOT,
                        "%15s %8.1f %10.1f %8.1f %9.1f%%\n",
                        f.equals(result.overall())
                                ? "overall"
                                : Math.round(f.lowHz()) + " to " + Math.round(f.highHz()),
                        f.snrDb(),
                        f.segmentalSnrDb(),
                        f.nmrDb(),
                        100 * f.disturbedShare())));
        return 0;
    }
}
