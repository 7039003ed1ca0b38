package dev.polyband.internal.stream;

import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Runs a processor on another bank than the stream's, by turning each block into audio and back. That costs the delay of both
 * banks, so it is for offline streams. Both banks are oversampled, or the stream's is {@link NoBank}.
 *
 * <p>A gain that moves within the length of a bank's filters is heard ahead of its cause. So a compressor must not share the long
 * filters that a denoiser needs.
 */
public final class Detour implements SubbandProcessor {
    /** The way from the stream's blocks to audio, and on to the other bank's blocks. */
    private static final class Crossing {
        final SynthesisStream leaving;
        final AnalysisStream entering;
        final float[][] audio;

        Crossing(Layout from, Bank to) {
            leaving = SynthesisStream.of(from.bank(), settings(from));
            entering = AnalysisStream.of(to, settings(from));
            entering.layout().standFor(from);
            audio = new float[from.channels()][entering.layout().maxBlock()];
        }

        /** Takes whole frames, so that it needs none of the blocks which have no frame and reach no processor. */
        Block pass(Block block) {
            Block whole = leaving.nextBlock(block.frames() * block.layout().step);
            whole.copyRows(block, 0);
            leaving.synthesizeUnchecked(whole, audio, 0);
            return entering.analyze(audio, 0, whole.audioLength());
        }

        void reset() {
            leaving.reset();
            entering.reset();
        }
    }

    /** The way to the other bank. */
    public static final class Entry {
        private final Layout stream;
        private final Crossing main;
        private final @Nullable Crossing side;

        public Entry(Layout stream, Bank bank) {
            this.stream = stream;
            main = new Crossing(stream, bank);
            side = stream.sideChannels() == 0 ? null : new Crossing(stream.side(), bank);
            if (side != null) {
                main.entering.attachSide(side.entering);
            }
        }

        /** Returns what the detour's processor is prepared for. */
        public Layout layout() {
            return main.entering.layout();
        }
    }

    private final Crossing main;
    private final @Nullable Crossing side;
    private final SubbandProcessor processor;
    private final SynthesisStream leaving;
    private final AnalysisStream returning;
    private final int latency;

    /** The samples that round the latency up to whole frames. They lie at the start of {@link #audio}. */
    private final int padding;

    private final float[][] audio;

    /** The processor keeps its own faults from spreading. */
    public Detour(Entry entry, SubbandProcessor processor) {
        Layout stream = entry.stream;
        Bank bank = entry.layout().bank();
        main = entry.main;
        side = entry.side;
        this.processor = processor;
        leaving = SynthesisStream.of(bank, settings(stream));
        returning = AnalysisStream.of(stream.bank(), settings(stream));
        int late = stream.delaySamples() + bank.delaySamples() + processor.latencySamples();
        padding = Math.floorMod(-late, stream.step);
        latency = late + padding;
        audio = new float[stream.channels()][padding + returning.layout().maxBlock()];
    }

    private static StreamSettings settings(Layout stream) {
        return stream.settings(stream.channels(), stream.channelMask()).withMaxBlock(stream.maxFrames() * stream.step);
    }

    @Override
    public void process(Subbands bands) {
        Block block = Block.of(bands);
        Block inner = main.pass(block);
        Block sideBlock = block.sideOrNull();
        if (side != null && sideBlock != null) {
            side.pass(sideBlock);
        }
        if (inner.frames() > 0) {
            processor.process(inner);
        }
        leaving.synthesizeUnchecked(inner, audio, padding);
        block.copyRows(returning.analyze(audio, 0, inner.audioLength()), 0);
        for (float[] channel : audio) {
            System.arraycopy(channel, inner.audioLength(), channel, 0, padding);
        }
    }

    @Override
    public void reset() {
        clear();
        processor.reset();
    }

    @Override
    public void rewind() {
        clear();
        processor.rewind();
    }

    private void clear() {
        main.reset();
        if (side != null) {
            side.reset();
        }
        leaving.reset();
        returning.reset();
        for (float[] channel : audio) {
            Arrays.fill(channel, 0);
        }
    }

    @Override
    public int latencySamples() {
        return latency;
    }
}
