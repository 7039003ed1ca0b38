package dev.polyband.cli.research;

import dev.polyband.cli.common.BankArgument;
import dev.polyband.cli.common.VectorModule;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.coding.Sweep;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "sweep",
        description = {
            "Codes a corpus with several banks and codecs at several rates, and compares them.",
            "It writes results.csv and index.html, and measures nothing twice that has not changed."
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
public final class SweepCommand implements Callable<Integer> {
    @Mixin
    private Console console;

    @Parameters(arity = "1..*", paramLabel = "IN", description = "Folders of audio, or files.")
    private List<Path> corpus;

    @Option(
            names = {"--bank", "--banks"},
            paramLabel = "BANK",
            split = ",",
            description = "Presets, bank files, or " + BankArgument.ADAPTIVE + ", which is the default.")
    private List<String> banks = List.of(BankArgument.ADAPTIVE);

    @Option(
            names = {"--codec", "--codecs"},
            paramLabel = "CODEC",
            split = ",",
            description = "Outside codecs to run through ffmpeg: opus, opus-vbr, vorbis, aac, mp3, mp2.")
    private List<String> codecs = List.of();

    @Option(
            names = "--command",
            paramLabel = "'NAME=PROGRAM {in} {out} {coded} {kbps}'",
            description =
                    "Any program as a codec, run through no shell. It reads the WAV file {in}, aims at {kbps}, and"
                            + " writes its decode to {out} and its coded bytes to {coded}.")
    private List<String> commands = List.of();

    @Option(
            names = "--decoded",
            paramLabel = "NAME=FOLDER",
            description =
                    "Decodes that have the originals' names. FOLDER may hold {kbps}. The sizes are those of .bin or"
                            + " lossy files of the same names.")
    private List<String> decoded = List.of();

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "How long a program may take for one file (default: 60, and ten times the file's length).")
    private @Nullable Double timeout;

    @Option(
            names = "--baseline",
            paramLabel = "NAME",
            description =
                    "The codec or bank that the BD-rates are against (default: the first of --codecs, or else bank).")
    private @Nullable String baseline;

    @Option(names = "--keep", description = "Keep the coded files and their decodes, which `listen` needs.")
    private boolean keep;

    @Option(
            names = {"--bitrate", "--bitrates"},
            paramLabel = "KBPS",
            split = ",",
            description = "In kbit/s (default: 64,96,128,192).")
    private double @Nullable [] bitrates;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FOLDER",
            required = true,
            description = "Where the results go.")
    private Path folder;

    @Mixin
    private Overwrites overwrites;

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() throws IOException {
        overwrites.confirmData(Sweep.pagesAndTables(folder).toArray(Path[]::new));
        VectorModule.load();
        Sweep sweep = new Sweep(corpus).progress(console::note);
        for (String bank : banks) {
            sweep.add(bank, BankArgument.codec(bank, command.commandLine()));
        }
        codecs.forEach(sweep::addOutside);
        for (String text : commands) {
            String[] parts = named("--command", "PROGRAM {in} {out} {coded} {kbps}", text);
            sweep.addCommand(parts[0], parts[1]);
        }
        for (String text : decoded) {
            String[] parts = named("--decoded", "FOLDER", text);
            sweep.addDecoded(parts[0], Path.of(parts[1]));
        }
        Optional.ofNullable(timeout).ifPresent(sweep::timeout);
        Optional.ofNullable(baseline).ifPresent(sweep::baseline);
        if (keep) {
            sweep.keepDecodes();
        }
        List<String> absent = sweep.warnings(List.of());
        absent.forEach(console::warn);
        Optional.ofNullable(bitrates).ifPresent(sweep::bitrates);
        List<Sweep.Row> rows = sweep.run(folder);
        long failed = rows.stream().filter(row -> !row.failure().isEmpty()).count();
        if (failed == rows.size()) {
            throw new IOException("no file could be coded");
        }
        sweep.warnings(rows).stream().skip(absent.size()).forEach(console::warn);
        console.result(sweep.summary(rows));
        console.note("wrote " + folder.resolve("index.html") + " and results.csv"
                + (failed == 0 ? "" : "; " + failed + " of " + rows.size() + " rows failed"));
        return 0;
    }

    /** Where the name was forgotten, the first = may be that of one of the program's options. */
    private static String[] named(String option, String form, String text) {
        String[] parts = text.split("=", 2);
        if (parts.length < 2 || parts[0].isBlank() || parts[1].isBlank() || parts[0].matches("(?s).*(\\{|\\s-).*")) {
            throw new IllegalArgumentException(option + " takes 'NAME=" + form + "', not '" + text + "'");
        }
        return new String[] {parts[0].strip(), parts[1].strip()};
    }
}
