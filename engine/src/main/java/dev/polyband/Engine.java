package dev.polyband;

import dev.polyband.internal.Checks;
import dev.polyband.internal.stream.AfterBank;
import dev.polyband.internal.stream.AnalysisStream;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.FaultLog;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.SynthesisStream;
import dev.polyband.internal.stream.WarmUp;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Runs audio through analysis, hooks, synthesis and any {@linkplain AudioStage stages}.
 *
 * <pre>{@code
 * Engine engine = new Engine(Banks.preset("live"), StreamSettings.of(48_000, 2), block -> block.scale(3, 0.5f));
 * engine.warmUp();
 * float[][] audio = new float[2][128]; // one array a channel
 * engine.process(audio); // in place, once for each block that arrives
 * }</pre>
 *
 * <p>Each call gives as many samples as it takes, {@link #latencySamples} late, and the output is bit-identical however
 * the input is cut. Construct on any thread, then use from one thread at a time. After {@link #warmUp}, processing
 * allocates nothing; it never locks or does I/O.
 *
 * <p>NaN, infinity and a hook's exceptions never reach the output: {@link #faults} counts them, and the sound goes on.
 * Only an {@link OutOfMemoryError} is thrown on to the caller.
 */
public final class Engine {
    /** A constant, which the JVM allocates as the class loads, and not on the audio thread when the class gets hot. */
    @SuppressWarnings("InlineFormatString")
    private static final String UNEVEN = "channels differ in length: %d and %d";

    @SuppressWarnings("InlineFormatString")
    private static final String OTHER_SIDE =
            "the stream has %d side channels, but got %d; see StreamSettings.withSideChannels";

    /** In samples of all channels. */
    private static final int MOST_PREVIEWED = 1 << 24;

    private final Bank bank;
    private final StreamSettings settings;
    private final AnalysisStream analyzer;
    private final SubbandProcessor processor;
    private final SynthesisStream synthesizer;
    private final AfterBank afterBank;
    private final Layout layout;
    private final @Nullable AnalysisStream sideAnalyzer;

    /** A block of silence for each channel of the side input. */
    private final float[][] silence;

    private final float[][] quiet;

    /** The findings of a {@link #render}, which its reset has taken from the processors. Null once the stream is used again. */
    private @Nullable List<String> rendered;

    /**
     * Starts a stream and prepares its processors, which run in the given order.
     *
     * @throws IllegalArgumentException if one that changes the bands follows a stage
     * @throws IllegalStateException if an {@code EffectChain} among them still serves another engine; see {@link #release}
     */
    public Engine(Bank bank, StreamSettings settings, SubbandProcessor... processors) {
        this.bank = bank;
        this.settings = settings;
        // In this order, so that kernel() names the scalar one if either half has had to fall back to it.
        synthesizer = SynthesisStream.of(bank, forChannels(settings.outputChannels()));
        analyzer = AnalysisStream.of(bank, settings);
        processor = SubbandProcessor.chain(List.of(processors));
        layout = analyzer.layout();
        sideAnalyzer =
                settings.sideChannels() == 0 ? null : AnalysisStream.of(bank, forChannels(settings.sideChannels()));
        silence = new float[settings.sideChannels()][settings.maxBlock()];
        quiet = new float[settings.channels()][];
        if (sideAnalyzer != null) {
            analyzer.attachSide(sideAnalyzer);
        }
        afterBank = new AfterBank(layout, settings.outputChannels());
        layout.lease.hold();
        layout.seats = afterBank.seats;
        try {
            processor.prepare(layout);
        } catch (RuntimeException | Error e) {
            layout.lease.end();
            throw e;
        } finally {
            layout.seats = null;
        }
    }

    private StreamSettings forChannels(int channels) {
        return StreamSettings.of(settings.sampleRateHz(), channels)
                .withMaxBlock(settings.maxBlock())
                .withKernel(settings.kernel())
                .withThreads(settings.threads());
    }

    public StreamSettings settings() {
        return settings;
    }

    /** Returns the kernel in use: {@link Kernel#VECTOR} or {@link Kernel#SCALAR}. */
    public Kernel kernel() {
        return analyzer.kernel();
    }

    /**
     * Returns how much later a sample leaves than it entered: exactly the bank's delay, and what the processors declare. A
     * change to an {@code EffectChain} may change it. Any thread may ask.
     */
    public int latencySamples() {
        return bank.delaySamples() + processor.latencySamples();
    }

    /** Returns the faults since the last {@link #reset}. Any thread may ask. */
    public Faults faults() {
        return layout.faults.snapshot();
    }

    /**
     * Returns a line for each way in which the audio kept a processor from doing what was asked, such as a hum that was out of
     * reach. They are those of the stream so far, or of the recording just {@linkplain #render rendered}. Ask between calls, on
     * the thread that processes. It allocates, so it is not for an audio thread.
     */
    public List<String> findings() {
        return rendered == null ? processor.findings() : rendered;
    }

    /** Processes whole arrays in place: one array a channel, all of one length. */
    public void process(float[]... audio) {
        process(audio, audio, 0, commonLength(audio));
    }

    /**
     * Processes any number of samples from {@code offset} on. {@code output} may be {@code input}. Where the engine has
     * fewer outputs than inputs, {@code output} has an array for each output, or else one for each input, of which it
     * fills the first. A side input gets silence.
     */
    public void process(float[][] input, float[][] output, int offset, int length) {
        run(input, null, output, offset, length);
    }

    /** Does the same with a side input, which is read from the same {@code offset}, and left unchanged. */
    public void process(float[][] input, float[][] side, float[][] output, int offset, int length) {
        if (side.length != silence.length) {
            throw new IllegalArgumentException(String.format(Locale.ROOT, OTHER_SIDE, silence.length, side.length));
        }
        Checks.audio(side, silence.length, offset, length);
        run(input, side, output, offset, length);
    }

    private void run(float[][] input, float @Nullable [][] side, float[][] output, int offset, int length) {
        Checks.audio(input, settings.channels(), offset, length);
        checkOutput(output, offset, length);
        layout.lease.hold();
        rendered = null;
        int done = 0;
        while (done < length) {
            int count = Math.min(length - done, settings.maxBlock());
            Block block = analyzer.analyze(input, offset + done, count);
            if (sideAnalyzer != null) {
                sideAnalyzer.analyze(side == null ? silence : side, side == null ? 0 : offset + done, count);
            }
            boolean staged = afterBank.wake();
            if (block.frames() > 0) {
                processor.process(block);
            }
            synthesizer.synthesizeUnchecked(block, output, offset + done);
            if (staged) {
                afterBank.process(block, output, offset + done);
            }
            done += count;
        }
    }

    private void checkOutput(float[][] output, int offset, int length) {
        Checks.audio(
                output,
                output.length == settings.channels() ? output.length : settings.outputChannels(),
                offset,
                length);
    }

    /** Writes the {@link #latencySamples} samples that are still inside, by feeding silence, and then does as {@link #release}. */
    public void flush(float[][] output, int offset) {
        int length = latencySamples();
        checkOutput(output, offset, length);
        for (float[] channel : output) {
            Arrays.fill(channel, offset, offset + length, 0);
        }
        Arrays.fill(quiet, output[0]);
        // One array can stand for all the silent inputs, since each block is read before it is written.
        process(quiet, output, offset, length);
        release();
    }

    /**
     * Processes a whole recording and returns it at the same length with the delay removed. It resets the stream before
     * and after, but leaves the recording's {@link #faults} and {@link #findings} to be read, and then does as
     * {@link #release}. It allocates, so it is not for an audio thread.
     *
     * @throws IllegalStateException if a processor threw
     */
    public float[][] render(float[]... audio) {
        return render(audio, new float[settings.sideChannels()][0]);
    }

    /** Does the same with a side input. One that is shorter goes on as silence. */
    public float[][] render(float[][] audio, float[][] side) {
        int length = commonLength(audio);
        commonLength(side);
        reset();
        if (settings.isOffline()) {
            preview(audio, side, length);
        }
        int latency = latencySamples();
        int padded = Math.addExact(length, latency);
        float[][] work = slice(audio, 0, padded);
        process(work, slice(side, 0, padded), work, 0, padded);
        Faults faults = faults();
        List<String> findings = findings();
        reset();
        rendered = findings;
        layout.faults.restore(faults);
        release();
        FaultLog.requireNoException(faults);
        float[][] result = new float[settings.outputChannels()][];
        Arrays.setAll(result, channel -> Arrays.copyOfRange(work[channel], latency, padded));
        return result;
    }

    private void preview(float[][] audio, float[][] side, int length) {
        int heard = 0;
        for (int wanted; (wanted = Math.min(length, previewSamples())) > heard; heard = wanted) {
            int count = wanted - heard;
            process(
                    slice(audio, heard, wanted),
                    slice(side, heard, wanted),
                    new float[settings.outputChannels()][count],
                    0,
                    count);
        }
        if (heard > 0) {
            rewind();
        }
    }

    /**
     * Returns how much of a recording's start the processors want to hear before a {@link #rewind}, within 64 MB. It may have grown
     * once they have heard that much.
     *
     * @see SubbandProcessor#previewSeconds
     */
    public int previewSamples() {
        return (int) Math.min(
                processor.previewSeconds() * settings.sampleRateHz(),
                (double) MOST_PREVIEWED / (settings.channels() + settings.sideChannels()));
    }

    /**
     * Returns the stream to its start, so that the processors begin the same recording again with what they have learnt. File jobs
     * do this by themselves, as {@link #render} does on an offline stream.
     *
     * @throws IllegalStateException if a processor threw
     */
    public void rewind() {
        FaultLog.requireNoException(faults());
        restart(true);
    }

    /** Returns a copy of a stretch, with silence for what lies past the end. */
    private static float[][] slice(float[][] audio, int from, int to) {
        return Arrays.stream(audio)
                .map(channel -> from < channel.length ? Arrays.copyOfRange(channel, from, to) : new float[to - from])
                .toArray(float[][]::new);
    }

    /**
     * Runs noise through the stream, processors included, until the JIT compiler has made it fast and free of garbage,
     * and then resets it. Call this before real-time use, from any kind of thread.
     *
     * <p>The first engine of a shape typically takes a second or two, and up to ten for a bank of many sections. A hook
     * that allocates holds it up for eight more. Later engines of that shape take a few milliseconds. A shape is the
     * bank's sizes, the channels, the largest block, the kernel and the processors' classes, and it stays warm while the
     * program keeps a bank that it was warmed up on.
     */
    public void warmUp() {
        float[][] side = new float[silence.length][];
        WarmUp.run(synthesizer.layout().shape(), layout, this::reset, (input, output, length) -> {
            Arrays.fill(side, input[0]);
            process(input, side, output, 0, length);
        });
    }

    /** Returns the stream and its processors to their state before the first sample, and clears the faults. */
    public void reset() {
        restart(false);
    }

    private void restart(boolean keepsLearnt) {
        layout.lease.hold();
        rendered = null;
        analyzer.reset();
        if (sideAnalyzer != null) {
            sideAnalyzer.reset();
        }
        if (keepsLearnt) {
            processor.rewind();
        } else {
            processor.reset();
        }
        synthesizer.reset();
        afterBank.reset();
    }

    /**
     * Lets another engine take over this one's {@code EffectChain}, which serves one stream at a time. This engine may go
     * on until that happens, and throws {@link IllegalStateException} if it is used afterwards. An engine holds no other
     * resource, so there is no need to call this unless its chain is used again.
     */
    public void release() {
        layout.lease.end();
    }

    private static int commonLength(float[][] audio) {
        int length = audio.length == 0 ? 0 : audio[0].length;
        for (float[] channel : audio) {
            if (channel.length != length) {
                throw new IllegalArgumentException(String.format(Locale.ROOT, UNEVEN, length, channel.length));
            }
        }
        return length;
    }
}
