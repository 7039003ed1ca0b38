package dev.polyband.io;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import dev.polyband.internal.Audience;
import dev.polyband.internal.Checks;
import dev.polyband.internal.StagedFile;
import dev.polyband.io.internal.AudioFiles;
import dev.polyband.io.internal.Input;
import dev.polyband.io.internal.render.Normalizer;
import dev.polyband.io.internal.render.Rendering;
import dev.polyband.io.internal.render.TailLength;
import dev.polyband.io.internal.tags.OuterTags;
import dev.polyband.spi.FileFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs an audio file through a bank, in constant memory. The output keeps the input's length, rate, channels, encoding
 * and tags, and lines up with it; only an echo makes it longer. {@code -} is standard input or output. The output may be the
 * input, or an earlier job's output; any other audio file is replaced only after {@link #overwrite}.
 *
 * <pre>{@code
 * FileJob.Result result = new FileJob(Path.of("in.flac"), Path.of("out.flac"))
 *         .add(EffectChain.of("delay:time=300"))
 *         .run();
 * result.warnings().forEach(System.err::println);
 * }</pre>
 */
public final class FileJob {
    /** Two recordings of one event seldom end together, so a side input may be this much shorter without a warning. */
    private static final double SIDE_SLACK_SECONDS = 3;

    /**
     * What a job did.
     *
     * @param info the output's format
     * @param frames its length in samples a channel
     * @param bank the bank that ran; for stages alone, it has one band, which is the audio itself
     * @param kernel the kernel that ran
     * @param copied whether the samples were copied and nothing ran, as where there is no processor, and no bank or kernel is named
     * @param overDb by how much the highest sample was too high for the output's integers, and was turned down; 0 if none was
     * @param clippedSamples how many samples saturated, after {@link #clip}
     * @param normalization what {@link #loudness} did, unless the audio had no loudness
     * @param warnings a line for each way in which the input was damaged, or the output is not what was asked
     */
    public record Result(
            AudioInfo info,
            long frames,
            Bank bank,
            Kernel kernel,
            boolean copied,
            double overDb,
            long clippedSamples,
            Optional<Normalization> normalization,
            List<String> warnings) {}

    private static final long BRIEF_SAMPLES = 400_000;

    /** What the scalar kernel does in the time that the vector one takes to be compiled and catch up. */
    static final long COLD_SAMPLES = 7_000_000;

    private final Path input;
    private final Path output;
    private final List<SubbandProcessor> processors = new ArrayList<>();
    private @Nullable Bank bank;
    private @Nullable Encoding encoding;
    private @Nullable Integer block;
    private @Nullable Path side;
    private @Nullable Integer outputChannels;
    private boolean dither;
    private boolean clip;
    private boolean strip;
    private boolean alone;
    private boolean overwrite;
    private boolean acceptsLoss;
    private OptionalInt bitrate = OptionalInt.empty();
    private OptionalDouble loudness = OptionalDouble.empty();

    private TailLength tail = TailLength.Open.OF_ECHOES;
    private DoubleConsumer progress = seconds -> {};
    private Kernel kernel = Kernel.AUTO;

    public FileJob(Path input, Path output) {
        this.input = input;
        this.output = output;
    }

    /** Sets the bank. The default is the preset that {@link Banks#presetNameFor} gives for the input and the chain. */
    public FileJob bank(Bank bank) {
        this.bank = bank;
        return this;
    }

    /** Adds a processor to the end of the chain. */
    public FileJob add(SubbandProcessor processor) {
        processors.add(processor);
        return this;
    }

    /**
     * Gives the processors a side input, which starts with the input and keeps its own channels. One of another rate is
     * resampled, and one that is shorter goes on as silence, with a warning if it lacks more than 3 s.
     */
    public FileJob side(Path file) {
        side = file;
        return this;
    }

    /** Writes only the first channels, into which a processor may mix the others. */
    public FileJob outputChannels(int count) {
        outputChannels = count;
        return this;
    }

    /** Sets the output's encoding. */
    public FileJob encoding(Encoding encoding) {
        this.encoding = encoding;
        return this;
    }

    /** Sets the samples a channel processed at once. The output does not depend on it. */
    public FileJob block(int samples) {
        block = samples;
        return this;
    }

    /** Adds triangular noise before rounding to integers. */
    public FileJob dither() {
        dither = true;
        return this;
    }

    /** Clips samples that are beyond the output's integers. By default, a limiter turns the audio down around them. */
    public FileJob clip() {
        clip = true;
        return this;
    }

    /**
     * Brings the output to an integrated loudness, from -60 to 0 LUFS, with its true peak under -1 dBTP. The audio waits in a
     * temporary file while it is measured. The job fails if the limiter keeps it from getting that loud.
     */
    public FileJob loudness(double lufs) {
        loudness = OptionalDouble.of(Normalizer.checked(lufs));
        return this;
    }

    /** Sets who hears, on the calling thread, how many seconds of audio are done. */
    public FileJob progress(DoubleConsumer listener) {
        progress = listener;
        return this;
    }

    /** Picks the kernel. By default, a file of under 400,000 samples takes the scalar one, which starts sooner. */
    public FileJob kernel(Kernel kernel) {
        this.kernel = kernel;
        return this;
    }

    /**
     * Says that this JVM runs no other job, so that compiling the vector kernel must pay off within this one. The scalar kernel
     * is then the default for up to 7 million samples, which is 73 s of stereo at 48 kHz.
     */
    public FileJob alone() {
        alone = true;
        return this;
    }

    /** Drops the input's tags, pictures, cues and loops. */
    public FileJob strip() {
        strip = true;
        return this;
    }

    /** Makes the output longer than the input by just this much, up to 600 s. By default, it lasts until any echo has died away. */
    public FileJob tail(double seconds) {
        tail = new TailLength.Fixed(seconds);
        return this;
    }

    /** Makes the output last until it has fallen below -96 dB, for up to 600 s, even if no processor says that it echoes. */
    public FileJob tailUntilSilent() {
        tail = TailLength.Open.OF_ANY_SOUND;
        return this;
    }

    /** Sets the rate of a lossy output, for all channels together. The default is a high quality. */
    public FileJob bitrate(int kilobitsPerSecond) {
        Checks.inRange("the bit rate", kilobitsPerSecond, 6, 10_000);
        bitrate = OptionalInt.of(kilobitsPerSecond);
        return this;
    }

    /** Lets the output replace a file that {@linkplain AudioWriter#checkReplaceable may be the only copy} of other audio. */
    public FileJob overwrite() {
        overwrite = true;
        return this;
    }

    /** Lets an output that is the input lose its overs, have fewer bits, or be coded lossily once more. */
    public FileJob acceptLoss() {
        acceptsLoss = true;
        return this;
    }

    /** Returns the files that it reads beside its input. */
    List<Path> otherInputs() {
        return Stream.concat(
                        Stream.ofNullable(side).map(FileJob::behind),
                        SubbandProcessor.chain(processors).files().stream())
                .toList();
    }

    /** Standard input may come from a file. */
    private static Path behind(Path file) {
        return Input.isStandard(file) ? Path.of("/dev/stdin") : file;
    }

    /**
     * Writes the output, or throws and leaves no trace. An exception from a processor fails the job. So does an input that is
     * also the output, if any of its audio or tags would be lost, and an output that is another file that the job reads.
     */
    public Result run() throws IOException {
        if (side != null && Input.isStandard(side) && Input.isStandard(input)) {
            throw new IllegalArgumentException("the input and the side input cannot both be standard input");
        }
        InPlace inPlace = new InPlace(behind(input), output, acceptsLoss);
        checkOutput();
        try (AudioReader reader = AudioReader.open(input);
                SideFile sideFile = SideFile.open(side, reader.info().sampleRateHz())) {
            return run(reader, sideFile, inPlace);
        }
    }

    /** Throws if the output is a file that this job must leave alone. */
    void checkOutput() throws IOException {
        if (InPlace.isSame(behind(input), output)) {
            return;
        }
        for (Path file : otherInputs()) {
            if (InPlace.isSame(file, output)) {
                throw new IOException(output
                        + (side != null && file.equals(behind(side)) ? " is the side input" : " is read by an effect")
                        + ", so it is left as it is; name another output");
            }
        }
        if (!overwrite) {
            AudioWriter.checkReplaceable(output);
        }
    }

    /** The output may hold as much of the side input as of the input, as after a vocoder. */
    private Path mostGuarded() throws IOException {
        Path target = StagedFile.realPath(output);
        return side != null && Audience.of(behind(side), target).compareTo(Audience.of(behind(input), target)) < 0
                ? behind(side)
                : behind(input);
    }

    /** A file processed in place is still the only copy, if it was. A pipe that states no length may bring a live recording. */
    private boolean isDerived(AudioReader reader, InPlace inPlace) throws IOException {
        return inPlace.applies()
                ? !AudioFiles.isOriginal(output)
                : Files.isRegularFile(behind(input)) || reader.statedFrames().isPresent();
    }

    private Result run(AudioReader reader, SideFile sideFile, InPlace inPlace) throws IOException {
        FileFormat format = AudioWriter.format(output, AudioFiles.extension(output));
        AudioInfo in = reader.info();
        int channels = outputChannels == null
                ? in.channels()
                : Checks.inRange("the output's channels", outputChannels, 1, in.channels());
        AudioInfo out = new AudioInfo(
                in.sampleRateHz(),
                channels,
                encodingFor(reader, format),
                channels == in.channels() ? in.channelMask() : 0);
        Tags given = strip ? Tags.NONE : reader.tags();
        Tags tags = processors.isEmpty() && loudness.isEmpty() ? given : withoutMeasurements(given, format);
        inPlace.checkStart(reader, tags, format, out);

        StreamSettings settings = StreamSettings.of(in.sampleRateHz(), in.channels())
                .withMaxBlock(block == null ? Math.min(4096, (1 << 18) / in.channels()) : block)
                .withKernel(kernelFor(reader))
                .withSideChannels(sideFile.channels())
                .withOutputChannels(channels)
                .withChannelMask(in.channelMask());
        // Whoever names a kernel wants it to run, even with nothing to do.
        List<SubbandProcessor> run = processors.isEmpty() && kernel != Kernel.AUTO ? List.of(bands -> {}) : processors;
        try (Rendering rendering = new Rendering(bank, settings, run);
                AudioWriter writer =
                        AudioWriter.create(output, out, tags, bitrate, mostGuarded(), isDerived(reader, inPlace))) {
            List<String> warnings = new ArrayList<>();
            double[] seconds = {0};
            LongConsumer done = frames -> {
                seconds[0] = (double) frames / in.sampleRateHz();
                progress.accept(seconds[0]);
            };
            OutputLevel.Outcome written = new OutputLevel(format, out, bitrate, dither, clip, loudness)
                    .write(
                            sink -> rendering.run(reader::read, sideFile, sink, tail, done),
                            SubbandProcessor.chain(run).ceilingDb(),
                            writer,
                            line -> warnings.add(output + " " + line));
            warnings.addAll(rendering.warnings());
            warnings.addAll(reader.warnings());
            boolean tagsWereMissed = !strip && reader.tags().size() > given.size();
            if (tagsWereMissed) {
                warnings.add(
                        output + " lacks tags that were met only after its start, as in a pipe or a chain of streams");
            }
            inPlace.checkEnd(reader, tagsWereMissed, written.overDb() > 0 || writer.clippedSamples() > 0);
            warnings.addAll(sideFile.warnings());
            if (sideFile.wasEmpty()) {
                warnings.add("the side input " + side + " holds no audio");
            } else if (seconds[0] > sideFile.endSeconds() + SIDE_SLACK_SECONDS && rendering.sideWasRead()) {
                warnings.add("the side input " + side + " ends after " + Math.round(sideFile.endSeconds()) + " s of "
                        + Math.round(seconds[0]) + ", and counts as silence from there");
            }
            if (side != null && written.frames() > 0 && !rendering.sideWasRead()) {
                warnings.add("no effect listens to the side input " + side + "; compress and gate do so with side=on");
            }
            reader.close(); // Windows cannot replace a file that is open.
            sideFile.close();
            writer.commit();
            warnings.addAll(writer.warnings());
            return new Result(
                    out,
                    written.frames(),
                    rendering.bank(),
                    rendering.kernel(),
                    rendering.copies(),
                    written.overDb(),
                    writer.clippedSamples(),
                    written.normalization(),
                    List.copyOf(warnings));
        }
    }

    /** A file that stays in its format keeps its encoding, even one that few programs read, such as 32-bit FLAC. */
    private Encoding encodingFor(AudioReader reader, FileFormat format) {
        if (format.isLossy() ? encoding != null : bitrate.isPresent()) {
            throw new IllegalArgumentException(format.name()
                    + (format.isLossy()
                            ? " has no sample encoding; set a bit rate instead"
                            : " is lossless, and takes no bit rate"));
        }
        if (encoding != null) {
            return encoding;
        }
        Encoding own = reader.info().encoding();
        return format.name().equals(reader.format()) && !format.isLossy() ? own : format.nearest(own);
    }

    private static Tags withoutMeasurements(Tags tags, FileFormat format) {
        return tags.withoutMeasurements(format.name(), block -> switch (block.place()) {
            case BEFORE_FILE, AFTER_FILE -> Optional.of(OuterTags.withoutMeasurements(block));
            case BEFORE_AUDIO, AFTER_AUDIO -> format.withoutMeasurements(block);
        });
    }

    /** Vector code runs slowly until it is compiled, which a short file does not last long enough to make up for. */
    private Kernel kernelFor(AudioReader reader) {
        long least = alone ? COLD_SAMPLES : BRIEF_SAMPLES;
        boolean brief = reader.statedFrames().orElse(least) * reader.info().channels() < least;
        return kernel == Kernel.AUTO && brief ? Kernel.SCALAR : kernel;
    }
}
