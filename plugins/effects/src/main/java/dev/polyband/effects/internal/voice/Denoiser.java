package dev.polyband.effects.internal.voice;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** The processor of {@code denoise}. Each channel has its own estimate of the noise, and its own gains. */
final class Denoiser implements SubbandProcessor {
    private static final double TRACKING_SECONDS = 0.009;

    private final DenoiseChannel[] channels;

    Denoiser(DenoiseOptions options, SubbandLayout layout) {
        Grid grid = Grid.ofDecisions(layout);
        Grid tracking = new Grid(layout, grid.framesALook, grid.steps(TRACKING_SECONDS) * grid.looksAStep);
        channels = new DenoiseChannel[layout.channels()];
        Arrays.setAll(channels, channel -> new DenoiseChannel(grid, tracking, channel, options));
    }

    @Override
    public void process(Subbands block) {
        for (DenoiseChannel channel : channels) {
            channel.process(block);
        }
    }

    @Override
    public List<String> findings() {
        return Arrays.stream(channels)
                .flatMap(channel -> channel.finding().stream())
                .limit(1)
                .toList();
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Denoiser old)) {
            return false;
        }
        for (int c = 0; c < channels.length; c++) {
            channels[c].takeOver(old.channels[c]);
        }
        return true;
    }

    /** It listens on for as long as all channels were silent. One silent channel must not double the work of the others. */
    @Override
    public double previewSeconds() {
        DoubleStream silences = Arrays.stream(channels).mapToDouble(channel -> channel.silentSeconds);
        return Beat.MEMORY_SECONDS + Math.floor(silences.min().orElseThrow());
    }

    @Override
    public void rewind() {
        for (DenoiseChannel channel : channels) {
            channel.rewind();
        }
    }

    @Override
    public void reset() {
        for (DenoiseChannel channel : channels) {
            channel.reset();
        }
    }
}
