package dev.polyband.effects.internal.voice;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The processor of {@code aec}. Each channel is a microphone with a path of its own, and the side input is the far end. */
final class EchoCanceller implements SubbandProcessor {
    private final EchoGrid grid;
    private final History far;
    private final History heard;
    private final EchoChannel[] channels;
    private final int latencySamples;

    /** The layout must be that of an oversampled bank, with a side input. */
    EchoCanceller(SubbandLayout layout, double tailSeconds, boolean suppress) {
        grid = new EchoGrid(layout, tailSeconds);
        far = new History(grid.farChannels, grid.size, grid.lesson, grid.held + grid.latest + grid.taps + 1);
        heard = new History(layout.channels(), grid.size, grid.lesson, grid.held + EchoGrid.LOOKAHEAD + 1);
        channels = new EchoChannel[layout.channels()];
        Arrays.setAll(channels, channel -> new EchoChannel(grid, far, heard, channel, suppress));
        latencySamples = (grid.held + EchoGrid.LOOKAHEAD) * layout.latencyStep();
    }

    @Override
    public void process(Subbands block) {
        for (int frame = 0; frame < block.frames(); frame++) {
            far.add(block.side(), frame);
            heard.add(block, frame);
            for (int c = 0; c < channels.length; c++) {
                ComplexRow output = channels[c].next();
                block.write(c, frame, output.real, output.imag);
            }
        }
    }

    @Override
    public List<String> findings() {
        return IntStream.range(0, channels.length)
                .boxed()
                .flatMap(c -> channels[c].finding(channels.length > 1 ? " in channel " + (c + 1) : "").stream())
                .toList();
    }

    @Override
    public int latencySamples() {
        return latencySamples;
    }

    @Override
    public double previewSeconds() {
        return grid.lesson * grid.stepSeconds;
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof EchoCanceller old)) {
            return false;
        }
        far.copy(old.far);
        heard.copy(old.heard);
        for (int c = 0; c < channels.length; c++) {
            channels[c].copy(old.channels[c]);
        }
        return true;
    }

    @Override
    public void rewind() {
        for (EchoChannel channel : channels) {
            channel.rewind();
        }
        far.reset();
        heard.reset();
    }

    @Override
    public void reset() {
        for (EchoChannel channel : channels) {
            channel.reset();
        }
        far.reset();
        heard.reset();
    }
}
