package dev.polyband.io.internal.render;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import dev.polyband.internal.stream.FaultLog;
import dev.polyband.internal.stream.NoBank;
import dev.polyband.internal.stream.WarningRelay;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoubleFunction;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One recording's way through an offline engine, from which it comes without delay. */
public final class Rendering implements AutoCloseable {
    @SuppressWarnings("ArrayRecordComponent") // Pieces are never compared.
    private record Piece(float[][] audio, float[][] side, int frames) {}

    private final List<String> warnings = new CopyOnWriteArrayList<>();
    private final WarningRelay relay = new WarningRelay(warnings::add);
    private final SubbandProcessor chain;
    private final boolean copies;
    private final Bank bank;
    private final Engine engine;

    /** Without a bank, it takes the preset that suits the rate and the processors, or none for stages alone. */
    public Rendering(@Nullable Bank named, StreamSettings settings, List<SubbandProcessor> processors) {
        this(named, settings, processors, true);
    }

    /** A stream that is to be {@linkplain #process processed} in blocks is not offline, since its latency is felt. */
    public Rendering(
            @Nullable Bank named, StreamSettings settings, List<SubbandProcessor> processors, boolean offline) {
        chain = SubbandProcessor.chain(processors);
        copies = named == null && processors.isEmpty();
        DoubleFunction<Bank> presets = hz -> Banks.preset(Banks.presetNameFor(settings.sampleRateHz(), hz));
        double widthHz = chain.bandWidthHz();
        boolean startsFromAudio =
                named == null && !copies && !chain.needsBands() && settings.outputChannels() == settings.channels();
        // Effects that start from the audio take banks of their own, of which this is the finest.
        bank = named != null
                ? named
                : startsFromAudio && Double.isInfinite(widthHz) ? NoBank.INSTANCE : presets.apply(widthHz);
        if (named == null) {
            relay.offerBanks(presets);
        }
        engine = new Engine(
                startsFromAudio ? NoBank.INSTANCE : bank, settings.withOffline(offline), relay.before(processors));
    }

    /** Writes the recording and its tail, and returns their frames. {@code progress} hears how many are done. */
    public long run(Source recording, Source sideRecording, Sink output, TailLength tailLength, LongConsumer progress)
            throws IOException {
        Source input = new ScaleCheck(recording, "the audio", relay.layout().mostPeak);
        Source side = new ScaleCheck(sideRecording, "the side input", relay.layout().mostPeak);
        int latency = engine.latencySamples();
        Source wholeSide = side;
        Source whole = input;
        for (Piece piece : preview(input, side)) {
            wholeSide = wholeSide.after(piece.side, piece.frames);
            whole = whole.after(piece.audio, piece.frames);
        }
        long frames = copies ? copy(whole, output, progress) : new Pump(whole, wholeSide, engine, output).run(progress);
        warnings.addAll(chain.findings());
        frames += new Tail(wholeSide, engine, output, chain).write(tailLength, warnings::add);
        describe(engine.faults());
        if (engine.latencySamples() != latency) {
            warnings.add("the effects' latency changed during the job, so the output does not line up from there on");
        }
        return frames;
    }

    /** Plays the processors as much as they want to hear ahead, and returns that in pieces, the last first. */
    private Deque<Piece> preview(Source input, Source side) throws IOException {
        StreamSettings settings = engine.settings();
        Deque<Piece> pieces = new ArrayDeque<>();
        int heard = 0;
        for (int asked = 0, wanted; heard == asked && (wanted = engine.previewSamples()) > heard; asked = wanted) {
            float[][] audio = new float[settings.channels()][wanted - heard];
            float[][] sideAudio = new float[settings.sideChannels()][wanted - heard];
            int read = input.read(audio, 0, wanted - heard);
            side.fill(sideAudio, read);
            engine.process(audio, sideAudio, new float[settings.outputChannels()][read], 0, read);
            pieces.push(new Piece(audio, sideAudio, read));
            heard += read;
        }
        if (heard > 0) {
            engine.rewind();
        }
        return pieces;
    }

    private long copy(Source input, Sink output, LongConsumer progress) throws IOException {
        StreamSettings settings = engine.settings();
        float[][] audio = new float[settings.channels()][settings.maxBlock()];
        long frames = 0;
        for (int read; (read = input.read(audio, 0, settings.maxBlock())) > 0; ) {
            output.write(Arrays.copyOf(audio, settings.outputChannels()), 0, read);
            frames += read;
            progress.accept(frames);
        }
        return frames;
    }

    /** Returns a recording in memory with its tail. */
    public float[][] run(float[][] audio, float[][] side, TailLength tailLength) throws IOException {
        float[][] result = new float[audio.length][audio[0].length];
        int[] written = {0};
        Sink sink = (block, offset, length) -> {
            for (int c = 0; c < result.length; c++) {
                if (written[0] + length > result[c].length) {
                    result[c] = Arrays.copyOf(result[c], Math.addExact(written[0], length + written[0] / 2));
                }
                System.arraycopy(block[c], offset, result[c], written[0], length);
            }
            written[0] += length;
        };
        run(Source.of(audio), Source.of(side), sink, tailLength, done -> {});
        Arrays.setAll(result, c -> result[c].length == written[0] ? result[c] : Arrays.copyOf(result[c], written[0]));
        return result;
    }

    /** Processes a stream's next block in place, in which it comes as late as the {@link #engine} says. */
    public void process(float[][] audio, float[][] side) throws IOException {
        int length = audio[0].length;
        new ScaleCheck(Source.of(audio), "the audio", relay.layout().mostPeak).fill(audio, length);
        new ScaleCheck(Source.of(side), "the side input", relay.layout().mostPeak).fill(side, length);
        engine.process(audio, side, audio, 0, length);
        FaultLog.requireNoException(engine.faults());
    }

    public Engine engine() {
        return engine;
    }

    private void describe(Faults faults) {
        FaultLog.requireNoException(faults);
        if (faults.badInputSamples() > 0) {
            warnings.add(faults.badInputSamples() + " samples of the input are above 2^60, and were read as silence");
        }
        if (faults.badBlocks() > 0) {
            warnings.add("an effect overflowed or gave NaN in " + faults.badBlocks()
                    + " blocks; those values became silence");
        }
    }

    /** Returns a line for each way in which the output is not what was asked. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Tells whether any processor has listened to the side input. */
    public boolean sideWasRead() {
        return relay.sideWasRead();
    }

    /** Tells whether the samples pass untouched, as they do where there is no processor and no bank is named. */
    public boolean copies() {
        return copies;
    }

    public Bank bank() {
        return bank;
    }

    public Kernel kernel() {
        return engine.kernel();
    }

    @Override
    public void close() {
        engine.release();
    }
}
