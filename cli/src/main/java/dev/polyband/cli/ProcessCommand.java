package dev.polyband.cli;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.Kernel;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.FileJob;
import dev.polyband.io.FolderJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "process",
        customSynopsis = {"polyband process IN OUT [OPTION]...", "       polyband process IN... FOLDER [OPTION]..."},
        description = {
            "Runs audio files through a bank and effects.",
            "The output keeps the input's length, rate, channels and encoding, and lines up with it. Without --bank, it takes the oversampled preset that suits the sample rate and the effects."
        })
@SuppressWarnings("NullAway.Init") // picocli fills the fields in.
final class ProcessCommand implements Callable<Integer> {
    private enum Format {
        WAV,
        AIFF,
        FLAC
    }

    @Mixin
    private Console console;

    @Parameters(
            arity = "2..*",
            paramLabel = "IN OUT",
            hideParamSyntax = true,
            description =
                    "Audio files or folders, and then the .wav, .aiff or .flac file or the folder to write. OUT may be IN, and - is standard input or output.")
    private List<Path> paths;

    @Mixin
    private ChainOptions chain;

    @Option(names = "--block", paramLabel = "FRAMES", description = "Frames processed at once; the output is the same.")
    private @Nullable Integer block;

    @Option(names = "--encoding", paramLabel = "u8|s16|s24|s32|f32|f64", description = "The output's sample format.")
    private @Nullable Encoding encoding;

    @Option(names = "--dither", description = "Add triangular noise before rounding to integers.")
    private boolean dither;

    @Option(
            names = "--format",
            paramLabel = "wav|aiff|flac",
            description = "The format of the files in an output folder.")
    private @Nullable Format format;

    @Override
    public Integer call() throws IOException {
        List<Path> inputs = paths.subList(0, paths.size() - 1);
        Path output = paths.get(paths.size() - 1);
        Kernel kernel = chain.kernel(console);
        if (inputs.size() > 1 || Files.isDirectory(inputs.get(0)) || Files.isDirectory(output)) {
            return folder(inputs, output, kernel);
        }
        if (format != null) {
            throw new IllegalArgumentException("--format is for folders; a file's name gives its format");
        }
        FileJob job = new FileJob(inputs.get(0), output);
        setUp(job, chain.bank(), kernel);
        Consumer<String> progress = console.progress();
        FileJob.Result result = job.progress(seconds -> progress.accept(Math.round(seconds) + " s of audio done"))
                .run();
        chain.warnOfAliasing(result.bank(), console);
        report("", output, result);
        return 0;
    }

    private void setUp(FileJob job, Optional<Bank> bank, Kernel kernel) throws IOException {
        job.kernel(kernel);
        if (chain.hasEffects()) {
            job.add(chain.effects(console));
        }
        bank.ifPresent(job::bank);
        Optional.ofNullable(block).ifPresent(job::block);
        Optional.ofNullable(encoding).ifPresent(job::encoding);
        if (dither) {
            job.dither();
        }
    }

    private int folder(List<Path> inputs, Path output, Kernel kernel) throws IOException {
        // A wildcard without an output would otherwise take the last file for one.
        if (!Files.isDirectory(output)
                && (Files.exists(output) || output.toString().matches("(?is)-|.*\\.(wav|aiff?|flac)"))) {
            throw new IllegalArgumentException(
                    "several inputs or a directory need a folder to write to, not " + output);
        }
        Optional<Bank> bank = chain.bank();
        chain.effects(console); // A mistake is then told once.
        FolderJob job = new FolderJob(inputs, output, format == null ? null : Console.word(format));
        bank.ifPresent(used -> chain.warnOfAliasing(used, console));
        AtomicInteger done = new AtomicInteger();
        long failed = job
                .run(file -> setUp(file, bank, kernel), outcome -> {
                    String count = "[" + done.incrementAndGet() + "/" + job.fileCount() + "] ";
                    Optional.ofNullable(outcome.result()).ifPresent(result -> report(count, outcome.output(), result));
                    Optional.ofNullable(outcome.failure())
                            .ifPresent(failure -> console.note(count
                                    + (failure instanceof IOException ? "" : outcome.input() + ": ")
                                    + failure.getMessage()));
                })
                .stream()
                .filter(outcome -> outcome.failure() != null)
                .count();
        if (failed > 0) {
            throw new IOException(failed + " of " + job.fileCount() + " files failed");
        }
        return 0;
    }

    private void report(String count, Path output, FileJob.Result result) {
        result.warnings().forEach(console::warn);
        if (result.clippedSamples() > 0) {
            console.warn(result.clippedSamples() + " samples clipped; lower the gain, or use --encoding f32");
        }
        AudioInfo info = result.info();
        console.note(count + "wrote " + output + ": " + result.frames() + " frames, " + info.channels() + " ch, "
                + info.sampleRateHz() + " Hz, " + Console.word(info.encoding()) + "; "
                + result.bank().bandCount() + " bands, " + Console.word(result.kernel()) + " kernel");
    }
}
