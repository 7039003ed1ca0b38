package dev.polyband.cli.research;

import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.coding.Scores;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "scores",
        description = {
            "Analyses the scores of a listening test.",
            "It screens the listeners, and writes means, confidence intervals and tests of significance, as CSV and as a page."
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
public final class ScoresCommand implements Callable<Integer> {
    @Mixin
    private Console console;

    @Parameters(paramLabel = "CSV", arity = "1..*", description = "What the page of `listen` or webMUSHRA has saved.")
    private List<Path> files;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FOLDER",
            required = true,
            description = "Where the page and the tables go.")
    private Path folder;

    @Option(names = "--keep-all", description = "Also use the listeners who fail the screening of ITU-R BS.1534-3.")
    private boolean keepAll;

    @Mixin
    private Overwrites overwrites;

    @Override
    public Integer call() throws IOException {
        Scores scores = Scores.read(files, !keepAll);
        overwrites.confirmData(folder.resolve("index.html"), folder.resolve("means.csv"));
        scores.write(folder);
        scores.warnings().forEach(console::warn);
        scores.summary().forEach(this::print);
        console.note("wrote " + folder.resolve("index.html"));
        return 0;
    }

    private void print(List<List<String>> rows) {
        int[] widths = new int[rows.get(0).size()];
        for (List<String> cells : rows) {
            for (int c = 0; c < widths.length; c++) {
                widths[c] = Math.max(widths[c], cells.get(c).length());
            }
        }
        for (List<String> cells : rows) {
            StringBuilder line = new StringBuilder();
            for (int c = 0; c < widths.length; c++) {
                line.append(String.format("%-" + (widths[c] + 2) + "s", Console.printable(cells.get(c))));
            }
            console.result(line.toString().stripTrailing() + System.lineSeparator());
        }
    }
}
