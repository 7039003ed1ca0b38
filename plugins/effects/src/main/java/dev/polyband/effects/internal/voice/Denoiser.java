package dev.polyband.effects.internal.voice;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.Arrays;
import java.util.List;

/** The processor of {@code denoise}. Each channel has its own estimate of the noise, and its own gains. */
public final class Denoiser implements SubbandProcessor {
    /**
     * The settings.
     *
     * @param floor the least gain, as an amplitude
     * @param bias the factor on the noise's power
     * @param sample the noise powers of each channel, or none if the noise is to be tracked
     * @param learnSeconds how much of the sound to come is taken for the noise, or 0
     * @param learnRequest rises with each request to learn
     */
    public record Options(
            Material material,
            float floor,
            float bias,
            double trackSeconds,
            List<float[]> sample,
            double learnSeconds,
            int learnRequest) {
        boolean learnsLike(Options other) {
            return learnSeconds > 0 && learnSeconds == other.learnSeconds && learnRequest <= other.learnRequest;
        }
    }

    private final DenoiseChannel[] channels;

    public Denoiser(Options options, SubbandLayout layout) {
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
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Denoiser old)) {
            return false;
        }
        for (int c = 0; c < channels.length; c++) {
            channels[c].copy(old.channels[c]);
        }
        return true;
    }

    @Override
    public void reset() {
        for (DenoiseChannel channel : channels) {
            channel.reset();
        }
    }
}
