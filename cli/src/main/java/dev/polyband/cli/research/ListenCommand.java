package dev.polyband.cli.research;

import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.coding.ListeningTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "listen",
        description = {
            "Turns a sweep into a blind listening test for a browser.",
            "The page offers MUSHRA and ABX, needs no server, and saves the scores as CSV."
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
public final class ListenCommand implements Callable<Integer> {
    @Mixin
    private Console console;

    @Parameters(paramLabel = "SWEEP_FOLDER", description = "The results of `sweep --keep`.")
    private Path sweep;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FOLDER",
            required = true,
            description = "Where the page and its audio go.")
    private Path folder;

    @Option(
            names = "--seconds",
            paramLabel = "SECONDS",
            description = "Of a longer file, use the loudest stretch of this length (default: 10).")
    private double seconds = 10;

    @Mixin
    private Overwrites overwrites;

    @Override
    public Integer call() throws IOException {
        if (Files.exists(folder) && Files.exists(sweep) && Files.isSameFile(folder, sweep)) {
            throw new IllegalArgumentException("the test would replace the sweep's own page; name another folder");
        }
        overwrites.confirmData(folder.resolve("index.html"));
        ListeningTest test = ListeningTest.write(sweep, folder, seconds);
        test.warnings().forEach(console::warn);
        console.note("wrote " + folder.resolve("index.html") + ": " + test.versions() + " decodes of " + test.clips()
                + (test.clips() == 1 ? " clip" : " clips"));
        return 0;
    }
}
