package dev.polyband;

import dev.polyband.internal.Checks;
import dev.polyband.internal.stream.FaultLog;
import dev.polyband.internal.stream.Guard;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.Streams;
import java.util.Arrays;
import java.util.List;

/**
 * Runs audio through analysis, a hook and synthesis.
 *
 * <p>Each call gives as many samples as it takes, {@link #latencySamples} late, and the output is bit-identical however
 * the input is cut. Construct on any thread, then use from one thread at a time. After {@link #warmUp}, processing
 * allocates nothing; it never locks or does I/O.
 *
 * <p>NaN, infinity and a hook's exceptions never reach the output: {@link #faults} counts them, and the sound goes on.
 */
public final class Engine {
    private final Bank bank;
    private final StreamSettings settings;
    private final Analyzer analyzer;
    private final SubbandProcessor processor;
    private final Synthesizer synthesizer;
    private final Layout layout;
    private final Guard guard;

    /** Starts a stream and prepares its processors, which run in the given order. */
    public Engine(Bank bank, StreamSettings settings, SubbandProcessor... processors) {
        this.bank = bank;
        this.settings = settings;
        analyzer = bank.analyzer(settings);
        synthesizer = bank.synthesizer(settings);
        processor = SubbandProcessor.chain(List.of(processors));
        layout = (Layout) analyzer.layout();
        guard = new Guard(layout, Streams.kernels(settings));
        processor.prepare(layout);
    }

    public StreamSettings settings() {
        return settings;
    }

    /** Returns the kernel in use: {@link Kernel#VECTOR} or {@link Kernel#SCALAR}. */
    public Kernel kernel() {
        return analyzer.kernel();
    }

    /** Returns how much later a sample leaves than it entered: exactly the bank's delay. */
    public int latencySamples() {
        return bank.delaySamples();
    }

    /** Returns the faults since the last {@link #reset}. Any thread may ask. */
    public Faults faults() {
        return layout.faults.snapshot();
    }

    /** Processes whole arrays in place: one array a channel, all of one length. */
    public void process(float[]... audio) {
        process(audio, audio, 0, commonLength(audio));
    }

    /** Processes any number of samples from {@code offset} on. {@code output} may be {@code input}. */
    public void process(float[][] input, float[][] output, int offset, int length) {
        Checks.audio(input, settings.channels(), offset, length);
        Checks.audio(output, settings.channels(), offset, length);
        int done = 0;
        while (done < length) {
            int count = Math.min(length - done, settings.maxBlock());
            Subbands block = guard.analyze(analyzer, input, offset + done, count);
            if (block.frames() > 0) {
                processor.process(block);
            }
            synthesizer.synthesize(block, output, offset + done);
            done += count;
        }
    }

    /** Writes the {@link #latencySamples} samples that are still inside, by feeding silence. */
    public void flush(float[][] output, int offset) {
        Checks.audio(output, settings.channels(), offset, latencySamples());
        for (float[] channel : output) {
            Arrays.fill(channel, offset, offset + latencySamples(), 0);
        }
        process(output, output, offset, latencySamples());
    }

    /**
     * Processes a whole recording and returns it at the same length with the delay removed. It resets the stream before
     * and after, and allocates, so it is not for an audio thread.
     *
     * @throws IllegalStateException if a processor threw
     */
    public float[][] render(float[]... audio) {
        int length = commonLength(audio);
        int padded = Math.addExact(length, latencySamples());
        float[][] result = new float[audio.length][];
        Arrays.setAll(result, channel -> Arrays.copyOf(audio[channel], padded));
        reset();
        process(result);
        Faults faults = faults();
        reset();
        FaultLog.requireNoException(faults);
        Arrays.setAll(result, channel -> Arrays.copyOfRange(result[channel], latencySamples(), padded));
        return result;
    }

    /**
     * Runs noise through the stream, processors included, until the JIT compiler has made it fast and free of garbage,
     * and then resets it. Call this before real-time use. It typically takes a second or two, and up to ten for a bank of many sections. A hook that allocates holds it up for eight more.
     */
    public void warmUp() {
        layout.markRealTime();
        WarmUp.run(this, layout);
        reset();
    }

    /** Returns the stream and its processors to their state before the first sample. */
    public void reset() {
        analyzer.reset();
        processor.reset();
        synthesizer.reset();
        layout.faults.clear();
    }

    private static int commonLength(float[][] audio) {
        int length = audio.length == 0 ? 0 : audio[0].length;
        for (float[] channel : audio) {
            if (channel.length != length) {
                throw new IllegalArgumentException("channels differ in length: " + length + " and " + channel.length);
            }
        }
        return length;
    }
}
