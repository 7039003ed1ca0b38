package dev.polyband.cli.research;

import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.coding.ListeningTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "listen",
        description = {
            "Makes a blind listening test for a browser, of folders of audio or of a sweep.",
            "The page needs no server, and saves the scores as CSV, which `scores` analyses."
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
public final class ListenCommand implements Callable<Integer> {
    private enum Test {
        MUSHRA,
        ABX
    }

    private static final int USUAL_ROUNDS = 12;

    @Mixin
    private Console console;

    @Parameters(paramLabel = "SWEEP_FOLDER", arity = "0..1", description = "The results of `sweep --keep`.")
    private @Nullable Path sweep;

    @Option(names = "--reference", paramLabel = "FOLDER", description = "The originals, in place of a sweep.")
    private @Nullable Path references;

    @Option(
            names = "--system",
            paramLabel = "NAME=FOLDER",
            arity = "1..*",
            description = "What a system has made of the originals, under their names and in any format.")
    private List<String> systems = new ArrayList<>();

    @Option(names = "--test", paramLabel = "TEST", description = "mushra (the default) or abx.")
    private Test test = Test.MUSHRA;

    @Option(names = "--rounds", paramLabel = "N", description = "The rounds of ABX for each version (default: 12).")
    private @Nullable Integer rounds;

    @Option(names = "--clips", paramLabel = "NAME", split = ",", description = "Use only these files.")
    private List<String> clips = new ArrayList<>();

    @Option(names = "--conditions", paramLabel = "NAME", split = ",", description = "Use only these systems or codecs.")
    private List<String> conditions = new ArrayList<>();

    @Option(names = "--bitrates", paramLabel = "KBPS", split = ",", description = "Use only these rates of a sweep.")
    private double[] bitrates = {};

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
        ListeningTest.Plan plan =
                plan().seconds(seconds).clips(clips).conditions(conditions).bitrates(bitrates);
        if (test == Test.ABX) {
            plan.abx(rounds == null ? USUAL_ROUNDS : rounds);
        } else if (rounds != null) {
            throw new IllegalArgumentException("only ABX has rounds; add --test abx");
        }
        overwrites.confirmData(folder.resolve("index.html"));
        ListeningTest made = plan.write(folder);
        made.warnings().forEach(console::warn);
        console.note("wrote " + folder.resolve("index.html") + ": " + count(made.versions(), "version") + " of "
                + count(made.clips(), "clip"));
        return 0;
    }

    private ListeningTest.Plan plan() throws IOException {
        if (sweep != null && references == null && systems.isEmpty()) {
            if (Files.exists(folder) && Files.exists(sweep) && Files.isSameFile(folder, sweep)) {
                throw new IllegalArgumentException("the test would replace the sweep's own page; name another folder");
            }
            return ListeningTest.ofSweep(sweep);
        }
        if (sweep != null || references == null || systems.isEmpty()) {
            throw new IllegalArgumentException(
                    "name either a sweep's folder, or --reference FOLDER and at least one --system NAME=FOLDER");
        }
        Map<String, Path> folders = new LinkedHashMap<>();
        for (String system : systems) {
            String[] parts = system.split("=", 2);
            if (parts.length < 2 || parts[0].isBlank() || parts[1].isEmpty()) {
                throw new IllegalArgumentException("--system takes NAME=FOLDER, not " + system);
            }
            if (folders.put(parts[0].strip(), Path.of(parts[1])) != null) {
                throw new IllegalArgumentException("two systems are called " + parts[0] + "; rename one");
            }
        }
        return ListeningTest.ofFolders(references, folders);
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
