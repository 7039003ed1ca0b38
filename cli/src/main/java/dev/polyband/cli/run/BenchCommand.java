package dev.polyband.cli.run;

import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.internal.StagedFile;
import dev.polyband.lab.Experiment;
import dev.polyband.lab.Machine;
import dev.polyband.lab.Result;
import dev.polyband.lab.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "bench",
        description = {
            "Times banks and effects on this machine, in fresh JVMs.",
            "Lists for --bank, --channels, --threads, --streams and --block, such as 2,64, make a grid.",
            "Without --bank, it takes the bank that `live` would."
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
public final class BenchCommand implements Callable<Integer> {
    private static final double PACED_SECONDS = 3;

    @Spec
    private CommandSpec command;

    @Mixin
    private Console console;

    @Mixin
    private ChainOptions chain;

    @Option(
            names = "--block",
            paramLabel = "FRAMES",
            split = ",",
            description = "The block sizes (default: 32,64,128,256,1024,4096).")
    private List<Integer> blocks = new ArrayList<>();

    @Option(names = "--rate", paramLabel = "HZ", description = "The sample rate (default: the input's, or 48000).")
    private @Nullable Double rate;

    @Option(
            names = "--channels",
            paramLabel = "N",
            split = ",",
            description = "Channels of a stream (default: the input's, or 2).")
    private List<Integer> channels = new ArrayList<>();

    @Option(
            names = "--threads",
            paramLabel = "N",
            split = ",",
            description = "Threads that share a stream's channels (default: 1).")
    private List<Integer> threads = new ArrayList<>();

    @Option(
            names = "--streams",
            paramLabel = "N",
            split = ",",
            description = "Streams that get a block each in turn, as in a server (default: 1).")
    private List<Integer> streams = new ArrayList<>();

    @Option(names = "--input", paramLabel = "FILE", description = "Audio to play in a loop (default: bursts of noise).")
    private @Nullable Path input;

    @Option(
            names = "--side",
            paramLabel = "FILE",
            description = "A side input, such as the far end of aec (default: noise, if an effect needs one).")
    private @Nullable Path side;

    @Option(
            names = "--paced",
            description = "Call blocks at their real times with cold caches, and count the deadlines missed.")
    private boolean paced;

    @Option(
            names = "--duration",
            paramLabel = "SECONDS",
            description = "The time spent on each row, in all its JVMs (default: 0.5, or 3 if paced).")
    private @Nullable Double seconds;

    @Option(names = "--forks", paramLabel = "N", description = "The JVMs that repeat each row (default: 3).")
    private @Nullable Integer forks;

    @Option(
            names = "--against",
            paramLabel = "OLD.json",
            description = "Say which rows differ beyond the noise from an earlier --json.")
    private @Nullable Path against;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write a page with plots.")
    private @Nullable Path report;

    @Option(names = "--json", description = "Print JSON.")
    private boolean json;

    @Mixin
    private Overwrites overwrites;

    @Override
    public Integer call() throws IOException, InterruptedException {
        List<Result> earlier = against == null ? List.of() : Results.read(against);
        if (report != null) {
            checkReport(report);
        }
        Experiment experiment = experiment();
        List<Result> results =
                experiment.run().stream().map(row -> row.comparedWith(earlier)).toList();
        if (against != null) {
            warnOfUnlike(results, earlier);
        }
        BenchTable table = new BenchTable(results);
        console.result(json ? Results.toJson(results) + "\n" : table.toText());
        if (report != null) {
            StagedFile.writeText(report, BenchReport.page(results, table));
        }
        return 0;
    }

    private Experiment experiment() throws IOException {
        Experiment experiment = new Experiment()
                .onWarning(console::warn)
                .onProgress(console::note)
                .kernel(chain.kernel(console))
                .blocks(blocks)
                .channels(channels)
                .threads(threads)
                .streams(streams)
                .paced(paced)
                .effects(chain.effects(console), chain.pluginFiles());
        if (seconds != null || paced) {
            experiment.duration(Duration.ofNanos((long) (1e9 * Objects.requireNonNullElse(seconds, PACED_SECONDS))));
        }
        if (forks != null) {
            experiment.forks(forks);
        }
        if (rate != null) {
            experiment.rate(rate);
        }
        for (String name : bankNames()) {
            experiment.bank(name, BankArgument.load(name, command.commandLine()));
        }
        if (input != null) {
            experiment.input(input);
        }
        return side == null ? experiment : experiment.side(side);
    }

    /** A file's own name may hold a comma. */
    private List<String> bankNames() throws IOException {
        return chain.bankName()
                .map(names -> Files.exists(Path.of(names)) ? List.of(names) : List.of(names.split("\\s*,\\s*", -1)))
                .orElse(List.of());
    }

    private void checkReport(Path page) throws IOException {
        chain.refuseAsOutput(page);
        List<Object> inputs = new ArrayList<>(bankNames());
        inputs.addAll(chain.pluginFiles());
        Stream.of(input, side, against).filter(Objects::nonNull).forEach(inputs::add);
        for (Object each : inputs) {
            Overwrites.refuse(each.toString(), page);
        }
        overwrites.requireFormat(page, "html", "htm");
        overwrites.confirmData(page);
        StagedFile.checkWritable(page);
    }

    private void warnOfUnlike(List<Result> results, List<Result> earlier) {
        long alone = results.stream().filter(row -> row.against() == null).count();
        if (alone > 0) {
            console.warn(against + " has no row of the same work for " + alone + " of these " + results.size()
                    + "; the bank, effects, inputs, rate, channels, threads, streams, block and pace must agree");
        }
        if (results.stream()
                .map(Result::against)
                .anyMatch(change -> change != null && change.verdict() == Result.Verdict.NOISE_UNKNOWN)) {
            console.note("one JVM shows no noise; for a verdict, time both runs with --forks 2 or more");
        }
        String here = results.get(0).machine().toString();
        earlier.stream()
                .map(Result::machine)
                .map(Machine::toString)
                .filter(there -> !there.equals(here))
                .findFirst()
                .ifPresent(there -> console.note(against + " was timed under other conditions: " + there));
    }
}
