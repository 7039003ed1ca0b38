package dev.polyband.internal.stream;

import dev.polyband.Analyzer;
import dev.polyband.Bank;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Kernels;
import java.util.function.Function;

/** The bookkeeping of a stream of {@link MultirateBlock}s. An instance serves as an analyzer or as a synthesizer. */
public final class MultirateStream implements Analyzer, Synthesizer {
    /** A family's work in one direction, between one channel of a block and its audio. */
    public interface Worker {
        void run(MultirateBlock block, int channel, float[] audio, int offset);

        void reset();
    }

    private final Kernels kernels;
    private final MultirateBlock own;
    private final Worker worker;
    private long position;

    public MultirateStream(Bank bank, StreamSettings settings, BandTraits traits, Function<Kernels, Worker> workers) {
        kernels = Streams.kernels(settings);
        own = MultirateBlock.of(bank, settings, traits, kernels);
        worker = workers.apply(kernels);
    }

    @Override
    public SubbandLayout layout() {
        return own.layout();
    }

    @Override
    public Kernel kernel() {
        return Streams.kernel(kernels);
    }

    @Override
    public Subbands analyze(float[][] input, int offset, int length) {
        own.cover(position, checked(length));
        run(own, input, offset);
        return own;
    }

    @Override
    public Subbands nextBlock(int audioLength) {
        own.cover(position, checked(audioLength));
        own.clear();
        return own;
    }

    @Override
    public void synthesize(Subbands subbands, float[][] output, int offset) {
        if (!(subbands instanceof MultirateBlock block && block.hasShapeOf(own))) {
            throw Streams.foreignBlock();
        }
        if (block.audioPosition() != position) {
            throw Streams.outOfStep(block, position);
        }
        run(block, output, offset);
    }

    private int checked(int length) {
        return Checks.inRange("the block's length", length, 0, own.layout().maxBlock());
    }

    private void run(MultirateBlock block, float[][] audio, int offset) {
        Checks.audio(audio, own.channels(), offset, checked(block.audioLength()));
        for (int channel = 0; channel < audio.length; channel++) {
            worker.run(block, channel, audio[channel], offset);
        }
        position += block.audioLength();
    }

    @Override
    public void reset() {
        position = 0;
        own.rewind();
        worker.reset();
    }
}
