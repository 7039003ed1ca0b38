package dev.polyband.cli;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.coding.Codec;
import dev.polyband.coding.Comparison;
import dev.polyband.coding.SubbandFiles;
import dev.polyband.coding.Sweep;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands of the coding pipeline. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class CodingCommands {
    private static final String USUAL_BANK = "cosine-32";

    private CodingCommands() {}

    /** What turns an audio file into something else. */
    abstract static class FromAudio implements Callable<Integer> {
        @Mixin
        Console console;

        @Parameters(index = "0", paramLabel = "IN", description = "The audio file to read.")
        Path input;

        @Parameters(index = "1", paramLabel = "OUT", description = "The file to write.")
        Path output;

        @Option(
                names = "--bank",
                paramLabel = "BANK",
                description = "A preset's name or a bank file (default: " + USUAL_BANK + ").")
        private String bank = USUAL_BANK;

        Bank start() throws IOException {
            Overwrites.refuse(input.toString(), output);
            Overwrites.refuse(bank, output);
            VectorModule.load();
            return Banks.load(bank);
        }
    }

    /** What turns that back into audio. */
    abstract static class ToAudio implements Callable<Integer> {
        @Mixin
        private Console console;

        @Parameters(index = "0", paramLabel = "IN", description = "The file to read.")
        Path input;

        @Parameters(index = "1", paramLabel = "OUT", description = "The .wav, .aiff or .flac file to write.")
        Path output;

        @Option(
                names = "--encoding",
                paramLabel = "u8|s16|s24|s32|f32|f64",
                description = "The sample format (default: the original's).")
        @Nullable
        Encoding encoding;

        abstract Codec.Decoded run() throws IOException;

        @Override
        public Integer call() throws IOException {
            Overwrites.refuse(input.toString(), output);
            VectorModule.load();
            Codec.Decoded result = run();
            result.warnings().forEach(console::warn);
            if (result.clippedSamples() > 0) {
                console.warn(result.clippedSamples() + " samples clipped; use --encoding f32");
            }
            console.note("wrote " + output + ": " + result.frames() + " frames");
            return 0;
        }
    }

    @Command(name = "analyze", description = "Writes an audio file's subbands as a NumPy archive (.npz).")
    static final class Analyze extends FromAudio {
        @Option(names = "--png", paramLabel = "FILE", description = "Also draw the bands' levels over time.")
        private @Nullable Path picture;

        @Override
        public Integer call() throws IOException {
            if (picture != null) {
                Overwrites.refuse(input.toString(), picture);
            }
            Bank bank = start();
            SubbandFiles.analyze(input, bank, output, picture).forEach(console::warn);
            console.note("wrote " + output + ": band0 to band" + (bank.bandCount() - 1));
            return 0;
        }
    }

    @Command(name = "synthesize", description = "Makes audio of such an archive, which NumPy may have changed.")
    static final class Synthesize extends ToAudio {
        @Override
        Codec.Decoded run() throws IOException {
            return SubbandFiles.synthesize(input, output, encoding);
        }
    }

    @Command(name = "encode", description = "Codes an audio file as a .pbc file, which carries its bank.")
    static final class Encode extends FromAudio {
        @Option(
                names = "--bitrate",
                paramLabel = "KBPS",
                required = true,
                description = "In kbit/s, for all channels together.")
        private double bitrate;

        @Override
        public Integer call() throws IOException {
            Codec.Encoded result = Codec.of(start()).encode(input, output, bitrate);
            result.warnings().forEach(console::warn);
            console.note(String.format(
                    Locale.ROOT,
                    "wrote %s: %d frames at %.1f kbit/s, and %d bytes of bank",
                    output,
                    result.frames(),
                    result.kilobitsPerSecond(),
                    result.bankBytes()));
            return 0;
        }
    }

    @Command(name = "decode", description = "Makes audio of what is intact of a .pbc file.")
    static final class Decode extends ToAudio {
        @Override
        Codec.Decoded run() throws IOException {
            return Codec.decode(input, output, encoding);
        }
    }

    @Command(name = "compare", description = "Aligns two audio files, and measures the second against the first.")
    static final class Compare implements Callable<Integer> {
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

    @Command(
            name = "sweep",
            description = {
                "Codes a corpus with several banks at several rates, and compares them.",
                "It writes results.csv and index.html, and resumes where it was interrupted."
            })
    static final class SweepCommand implements Callable<Integer> {
        @Mixin
        private Console console;

        @Parameters(arity = "1..*", paramLabel = "IN", description = "Folders of audio, or files.")
        private List<Path> corpus;

        @Option(
                names = {"--bank", "--banks"},
                paramLabel = "BANK",
                split = ",",
                description = "Presets or bank files (default: " + USUAL_BANK + ").")
        private List<String> banks = List.of(USUAL_BANK);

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

        @Override
        public Integer call() throws IOException {
            VectorModule.load();
            Sweep sweep = new Sweep(corpus).progress(console::note);
            for (String bank : banks) {
                sweep.add(bank, Codec.of(Banks.load(bank)));
            }
            Optional.ofNullable(bitrates).ifPresent(sweep::bitrates);
            List<Sweep.Row> rows = sweep.run(folder);
            long failed = rows.stream().filter(row -> !row.failure().isEmpty()).count();
            if (failed == rows.size()) {
                throw new IOException("no file could be coded");
            }
            console.note("wrote " + folder.resolve("index.html") + " and results.csv"
                    + (failed == 0 ? "" : "; " + failed + " of " + rows.size() + " rows failed"));
            return 0;
        }
    }
}
