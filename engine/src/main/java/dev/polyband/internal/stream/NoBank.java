package dev.polyband.internal.stream;

import dev.polyband.Analyzer;
import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.Synthesizer;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The bank whose one band is the audio itself. Stages get its blocks, and a stream of stages alone needs no other. */
public final class NoBank implements Bank {
    private static final Layout.Shares WHOLE = (band, frequency) -> 1;

    public static final NoBank INSTANCE = new NoBank();

    private record Copy(int channels, boolean toBlock) implements Worker {
        @Override
        public void run(Block block, float[][] audio, int offset, int first) {
            for (int channel = first; channel < first + channels; channel++) {
                if (toBlock) {
                    System.arraycopy(audio[channel], offset, block.rows(channel), 0, block.frames());
                } else {
                    System.arraycopy(block.rows(channel), 0, audio[channel], offset, block.frames());
                }
            }
        }

        @Override
        public void reset() {}
    }

    private static final class Impulse implements BandFilters {
        @Override
        public double[] analysis() {
            return new double[] {1};
        }

        @Override
        public double[] analysisImag() {
            return new double[1];
        }

        @Override
        public double[] synthesis() {
            return analysis();
        }

        @Override
        public double[] synthesisImag() {
            return analysisImag();
        }
    }

    private final Streams streams = new Streams(this, Layout.Storage.ARRAY_A_BAND, WHOLE);

    private NoBank() {}

    /** Returns the layout of the audio that the first channels of a stream become. */
    static Layout audioOf(Layout stream, int channels) {
        int mask = channels == stream.channels() ? stream.channelMask() : 0;
        return new Layout(INSTANCE, stream.settings(channels, mask), stream, Layout.Storage.ARRAY_A_BAND, WHOLE);
    }

    @Override
    public String family() {
        return "none";
    }

    @Override
    public int bandCount() {
        return 1;
    }

    @Override
    public int delaySamples() {
        return 0;
    }

    /** Nothing is decimated, so nothing aliases. */
    @Override
    public boolean isOversampled() {
        return true;
    }

    @Override
    public List<Band> bands(double sampleRateHz) {
        return List.of(new Band(0, sampleRateHz / 4, sampleRateHz / 2, sampleRateHz / 2, 1, 1, sampleRateHz, false));
    }

    @Override
    public BandFilters filters(int band) {
        Objects.checkIndex(band, 1);
        return new Impulse();
    }

    @Override
    public Map<String, String> request() {
        return Map.of();
    }

    @Override
    public Analyzer analyzer(StreamSettings settings) {
        return streams.analyzer(settings, layout -> new Copy(layout.channels(), true));
    }

    @Override
    public Synthesizer synthesizer(StreamSettings settings) {
        return streams.synthesizer(settings, layout -> new Copy(layout.channels(), false));
    }

    @Override
    public String toString() {
        return "no bank";
    }
}
