package dev.polyband.io;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.Engine;
import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs an audio file through a bank, in constant memory. The output keeps the input's length, rate, channels and
 * encoding, and lines up with it. The output may be the input, and {@code -} is standard input or output.
 */
public final class FileJob {
    /**
     * What a job did.
     *
     * @param info the output's format
     * @param frames its length in samples a channel
     * @param bank the bank that ran
     * @param kernel the kernel that ran
     * @param clippedSamples how many samples saturated
     * @param warnings a line for each kind of damage in the audio
     */
    public record Result(
            AudioInfo info, long frames, Bank bank, Kernel kernel, long clippedSamples, List<String> warnings) {}

    private static final long BRIEF_SAMPLES = 400_000;

    private final Path input;
    private final Path output;
    private final List<SubbandProcessor> processors = new ArrayList<>();
    private @Nullable Bank bank;
    private @Nullable Encoding encoding;
    private @Nullable Integer block;
    private boolean dither;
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

    /** Writes the output, or throws and leaves no trace. An exception from a processor fails the job. */
    public Result run() throws IOException {
        try (AudioReader reader = AudioReader.open(input)) {
            AudioInfo in = reader.info();
            AudioInfo out = new AudioInfo(
                    in.sampleRateHz(),
                    in.channels(),
                    encoding == null ? AudioWriter.nearest(output, in.encoding()) : encoding,
                    in.channelMask());
            StreamSettings settings = StreamSettings.of(in.sampleRateHz(), in.channels())
                    .withMaxBlock(block == null ? Math.min(4096, (1 << 18) / in.channels()) : block)
                    .withKernel(kernelFor(reader));
            SubbandProcessor chain = SubbandProcessor.chain(processors);
            Bank used = bank == null ? Banks.preset(Banks.presetNameFor(in.sampleRateHz(), chain.bandWidthHz())) : bank;
            Engine engine = new Engine(used, settings, processors.toArray(new SubbandProcessor[0]));
            try (AudioWriter writer = AudioWriter.create(output, out)) {
                long frames = new Pump(reader, engine, dither ? writer.dither() : writer)
                        .run(done -> progress.accept((double) done / in.sampleRateHz()));
                List<String> warnings = new ArrayList<>(reader.warnings());
                Faults faults = engine.faults();
                if (faults.badInputSamples() > 0) {
                    warnings.add(faults.badInputSamples() + " samples of " + input
                            + " are above 2^60, and were read as silence");
                }
                if (faults.badBlocks() > 0) {
                    warnings.add("an effect overflowed or gave NaN in " + faults.badBlocks()
                            + " blocks; those values became silence");
                }
                writer.commit();
                return new Result(out, frames, used, engine.kernel(), writer.clippedSamples(), List.copyOf(warnings));
            } finally {
                engine.release();
            }
        }
    }

    /** Vector code runs slowly until it is compiled, which a short file does not last long enough to make up for. */
    private Kernel kernelFor(AudioReader reader) {
        boolean brief =
                reader.statedFrames().orElse(BRIEF_SAMPLES) * reader.info().channels() < BRIEF_SAMPLES;
        return kernel == Kernel.AUTO && brief ? Kernel.SCALAR : kernel;
    }
}
