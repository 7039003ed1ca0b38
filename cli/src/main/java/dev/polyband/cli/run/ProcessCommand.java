package dev.polyband.cli.run;

import dev.polyband.Bank;
import dev.polyband.Decimals;
import dev.polyband.Encoding;
import dev.polyband.Kernel;
import dev.polyband.cli.terminal.Console;
import dev.polyband.cli.terminal.Overwrites;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import dev.polyband.io.FileJob;
import dev.polyband.io.FolderJob;
import dev.polyband.io.Normalization;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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
            "The output keeps the input's length, rate, channels, encoding and tags, and lines up with it; only an"
                    + " echo makes it longer. Without --bank, it takes the oversampled preset that suits the sample rate"
                    + " and the effects."
        })
@SuppressWarnings("NullAway.Init")
public // picocli fills the fields in.
final class ProcessCommand implements Callable<Integer> {
    private enum Format {
        WAV,
        AIFF,
        FLAC,
        MP3,
        OGG,
        OPUS,
        M4A
    }

    @Mixin
    private Console console;

    @Parameters(
            arity = "2..*",
            paramLabel = "IN OUT",
            hideParamSyntax = true,
            description =
                    "Audio files or folders, and then the file or the folder to write. The extension gives the format:"
                            + " .wav, .aiff, .flac, or with ffmpeg .mp3, .ogg, .opus or .m4a. OUT may be IN, and - is"
                            + " standard input or output.")
    private List<String> names;

    @Mixin
    private ChainOptions chain;

    @Option(
            names = "--side",
            paramLabel = "FILE",
            description =
                    "A second input for effects to listen to, such as the voice for vocode or the far end for aec.")
    private @Nullable Path side;

    @Option(names = "--block", paramLabel = "FRAMES", description = "Frames processed at once; the output is the same.")
    private @Nullable Integer block;

    @Option(names = "--encoding", paramLabel = "u8|s16|s24|s32|f32|f64", description = "The output's sample format.")
    private @Nullable Encoding encoding;

    @Option(names = "--dither", description = "Add triangular noise before rounding to integers.")
    private boolean dither;

    @Option(
            names = "--loudness",
            paramLabel = "LUFS",
            description = "Bring each output to this loudness, such as -14, with its true peak under -1 dBTP.")
    private @Nullable String loudness;

    @Option(names = "--clip", description = "Clip samples that are too high for integers, instead of limiting them.")
    private boolean clip;

    @Option(
            names = "--format",
            paramLabel = "wav|aiff|flac|mp3|ogg|opus|m4a",
            description = "The format of the files in an output folder.")
    private @Nullable Format format;

    @Option(names = "--bitrate", paramLabel = "KBPS", description = "For a lossy output (default: a high quality).")
    private @Nullable Integer bitrate;

    @Option(
            names = "--tail",
            paramLabel = "SECONDS|auto",
            description =
                    "How much longer than the input the output is. By default it keeps any echo; 0 cuts that, and auto"
                            + " also keeps the ring of filters.")
    private @Nullable String tail;

    @Option(names = "--strip", description = "Drop tags, cover art, timecode, cues and loops.")
    private boolean strip;

    @Mixin
    private Overwrites overwrites;

    @Override
    public Integer call() throws IOException {
        List<Path> paths = names.stream().map(Path::of).toList();
        List<Path> inputs = paths.subList(0, paths.size() - 1);
        Path output = paths.get(paths.size() - 1);
        Kernel kernel = chain.kernel(console);
        boolean namesFolder = names.get(inputs.size()).matches("(?s).*[/" + Pattern.quote(File.separator) + "]");
        if (namesFolder || inputs.size() > 1 || Files.isDirectory(inputs.get(0)) || Files.isDirectory(output)) {
            return folder(inputs, output, kernel);
        }
        if (format != null) {
            throw new IllegalArgumentException("--format is for folders; a file's name gives its format");
        }
        FileJob job = new FileJob(inputs.get(0), output).alone();
        setUp(job, chain.bank(), kernel);
        chain.refuseAsOutput(output);
        if (overwrites.ask(List.of(output))) {
            job.overwrite();
        }
        Consumer<String> progress = console.progress();
        FileJob.Result result = job.progress(seconds -> progress.accept(Math.round(seconds) + " s of audio done"))
                .run();
        chain.warnOfAliasing(result.bank(), console);
        report("", output, result);
        return 0;
    }

    private void setUp(FileJob job, Optional<Bank> bank, Kernel kernel) throws IOException {
        job.kernel(kernel);
        chain.warnOfUnusedSource(console);
        if (chain.hasEffects()) {
            job.add(chain.effects(console));
        }
        bank.ifPresent(job::bank);
        Optional.ofNullable(side).ifPresent(job::side);
        Optional.ofNullable(block).ifPresent(job::block);
        Optional.ofNullable(encoding).ifPresent(job::encoding);
        Optional.ofNullable(bitrate).ifPresent(job::bitrate);
        if (dither) {
            job.dither();
        }
        if (clip) {
            job.clip();
        }
        if (loudness != null) {
            job.loudness(lufs(loudness));
        }
        if (overwrites.isForced()) {
            job.acceptLoss();
        }
        if (strip) {
            job.strip();
        }
        if ("auto".equalsIgnoreCase(tail)) {
            job.tailUntilSilent();
        } else if (tail != null) {
            job.tail(seconds(tail));
        }
    }

    private static double seconds(String text) {
        Matcher time = Pattern.compile("(?i)([+-]?" + Decimals.UNSIGNED + ")\\s*(?:(m?)s)?")
                .matcher(text.strip());
        if (!time.matches()) {
            throw new IllegalArgumentException("--tail takes seconds, such as 2.5, or auto; not '" + text + "'");
        }
        return Double.parseDouble(time.group(1)) / ("m".equalsIgnoreCase(time.group(2)) ? 1000 : 1);
    }

    private static double lufs(String text) {
        Matcher level = Pattern.compile("(?i)([+-]?" + Decimals.UNSIGNED + ")\\s*(?:LUFS|LKFS|dB)?")
                .matcher(text.strip().replaceFirst("^[\u2212\u2013]", "-"));
        if (!level.matches()) {
            throw new IllegalArgumentException("--loudness takes LUFS, such as -14; not '" + text + "'");
        }
        return Double.parseDouble(level.group(1));
    }

    private int folder(List<Path> inputs, Path output, Kernel kernel) throws IOException {
        // A wildcard without an output would otherwise take the last file for one.
        if (!Files.isDirectory(output)
                && (Files.exists(output)
                        || output.toString().matches("(?is)-|.*\\.(wav|aiff?|flac|mp3|ogg|opus|m4a)"))) {
            throw new IllegalArgumentException(
                    "several inputs or a directory need a folder to write to, not " + output);
        }
        if (side != null && !Files.isRegularFile(side)) {
            throw new IllegalArgumentException(
                    "for several inputs, --side must be a file that can be read again, not " + side);
        }
        Optional<Bank> bank = chain.bank();
        setUp(new FileJob(output, output), bank, kernel); // A mistake is then told once.
        FolderJob job = new FolderJob(inputs, output, format == null ? null : Console.word(format)).alone();
        job.passedOver().forEach(file -> console.warn(file + " was left out for its extension; name it to process it"));
        if (overwrites.keepsExisting()) {
            job.existingOutputs().forEach(file -> console.warn(file + " is there already, and was left as it is"));
            job.skipExisting();
        }
        for (Path existing : job.existingOutputs()) {
            chain.refuseAsOutput(existing);
        }
        boolean agreed = overwrites.ask(job.existingOutputs());
        bank.ifPresent(used -> chain.warnOfAliasing(used, console));
        AtomicInteger done = new AtomicInteger();
        long failed = job
                .run(file -> setUp(agreed ? file.overwrite() : file, bank, kernel), outcome -> {
                    String count = "[" + done.incrementAndGet() + "/" + job.fileCount() + "] ";
                    Optional.ofNullable(outcome.result()).ifPresent(result -> report(count, outcome.output(), result));
                    Optional.ofNullable(outcome.failure())
                            .ifPresent(failure -> console.note(count + describe(outcome.input(), failure)));
                })
                .stream()
                .filter(outcome -> outcome.failure() != null)
                .count();
        if (failed > 0) {
            throw new IOException(failed + " of " + job.fileCount() + " files failed");
        }
        return 0;
    }

    /** Names the file, unless the failure does. */
    private static String describe(Path input, Exception failure) {
        String cause = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        return cause.contains(input.toString()) ? cause : input + ": " + cause;
    }

    private void report(String count, Path output, FileJob.Result result) {
        boolean lossy = AudioWriter.nearest(output, Encoding.U8) != Encoding.U8;
        result.warnings().forEach(console::warn);
        if (result.clippedSamples() > 0) {
            console.warn(result.clippedSamples() + " samples clipped" + (count.isEmpty() ? "" : " in " + output));
        }
        AudioInfo info = result.info();
        console.note(count + "wrote " + output + ": " + result.frames() + " frames, " + info.channels() + " ch, "
                + info.sampleRateHz() + " Hz, " + (lossy ? "lossy" : Console.word(info.encoding())) + "; "
                + describeWork(result)
                + result.normalization().map(ProcessCommand::describe).orElse(""));
    }

    private static String describeWork(FileJob.Result result) {
        if (result.copied()) {
            return "no effects";
        }
        int bands = result.bank().bandCount();
        return bands == 1 ? "no bank" : bands + " bands, " + Console.word(result.kernel()) + " kernel";
    }

    private static String describe(Normalization done) {
        return String.format(
                Locale.ROOT,
                "; from %.1f to %.1f LUFS at %.1f dBTP, by a gain of %+.1f dB"
                        + (done.limitedDb() > 0 ? " and up to %.1f dB of limiting" : ""),
                done.foundLufs(),
                done.lufs(),
                done.truePeakDb(),
                done.gainDb(),
                done.limitedDb());
    }
}
