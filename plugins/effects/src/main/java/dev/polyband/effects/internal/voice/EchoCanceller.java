package dev.polyband.effects.internal.voice;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The processor of {@code aec}. Each channel is a microphone with a path of its own, and the side input is the far end. */
final class EchoCanceller implements SubbandProcessor {
    private final FarEnd far;
    private final EchoChannel[] channels;
    private final int latencySamples;

    /** The layout must be that of an oversampled bank, with a side input. */
    EchoCanceller(SubbandLayout layout, double tailSeconds, boolean suppress) {
        EchoShape shape = new EchoShape(layout, tailSeconds);
        float[][] profile = shape.profile();
        far = new FarEnd(shape);
        channels = new EchoChannel[layout.channels()];
        Arrays.setAll(channels, channel -> new EchoChannel(shape, far, profile, channel, suppress));
        latencySamples = EchoChannel.LATENCY_FRAMES * layout.latencyStep();
    }

    /** Returns about how many floats a canceller would store. */
    static long floats(SubbandLayout layout, double tailSeconds) {
        EchoShape shape = new EchoShape(layout, tailSeconds);
        long history = 2L * shape.farChannels * (shape.latest + shape.taps) * shape.bands;
        return history * (1 + layout.channels())
                + (long) layout.channels() * shape.length * (shape.rows + 14) * shape.rows;
    }

    @Override
    public void process(Subbands block) {
        Subbands side = block.side();
        for (int frame = 0; frame < block.frames(); frame++) {
            far.add(side, frame);
            for (EchoChannel channel : channels) {
                channel.process(block, frame);
            }
        }
    }

    @Override
    public List<String> findings() {
        return IntStream.range(0, channels.length)
                .mapToObj(c -> channels[c].doubt(channels.length > 1 ? " in channel " + (c + 1) : ""))
                .flatMap(Optional::stream)
                .map(doubt -> doubt
                        + ", it must come 0 to 500 ms after the side input, so check the files and their alignment")
                .toList();
    }

    @Override
    public int latencySamples() {
        return latencySamples;
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof EchoCanceller old)) {
            return false;
        }
        far.copy(old.far);
        for (int c = 0; c < channels.length; c++) {
            channels[c].copy(old.channels[c]);
        }
        return true;
    }

    @Override
    public void reset() {
        far.reset();
        for (EchoChannel channel : channels) {
            channel.reset();
        }
    }
}
