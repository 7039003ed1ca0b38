package dev.polyband.effects.internal.voice;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.Arrays;
import java.util.List;

/** The processor of {@code denoise}. Each channel has its own estimate of the noise, and its own gains. */
final class Denoiser implements SubbandProcessor {
    private final DenoiseChannel[] channels;

    Denoiser(DenoiseOptions options, SubbandLayout layout) {
        Grid grid = new Grid(layout);
        channels = new DenoiseChannel[layout.channels()];
        Arrays.setAll(channels, channel -> new DenoiseChannel(grid, channel, options));
    }

    @Override
    public void process(Subbands block) {
        for (DenoiseChannel channel : channels) {
            channel.process(block);
        }
    }

    @Override
    public List<String> findings() {
        if (Arrays.stream(channels).anyMatch(DenoiseChannel::isLearning)) {
            return List.of("the sound ended before learn did, so all of it was taken for noise; give a shorter time");
        }
        if (Arrays.stream(channels).anyMatch(DenoiseChannel::learntUnsteadySound)) {
            return List.of(
                    "what learn took for noise " + Swing.ADVICE + "; learn from the noise alone, or leave learn out");
        }
        if (Arrays.stream(channels).anyMatch(DenoiseChannel::hasTooQuietSample)) {
            return List.of(
                    "the sound is never as quiet as the sample of noise, so noise may stay; the sample must have the"
                            + " level and the whole spectrum that the noise has after any earlier effects");
        }
        return List.of();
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

    @Override
    public double previewSeconds() {
        return MusicDetector.MEMORY_SECONDS;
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
