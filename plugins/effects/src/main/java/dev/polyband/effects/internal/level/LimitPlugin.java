package dev.polyband.effects.internal.level;

import dev.polyband.AudioStage;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.level.Limiter;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.StagePlugin;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.function.Consumer;

/** The effect {@code limit}. */
public final class LimitPlugin implements StagePlugin {
    public LimitPlugin() {}

    @Override
    public String name() {
        return "limit";
    }

    @Override
    public String summary() {
        return "Holds the true peak under a ceiling, and leaves quieter sound as it is.";
    }

    @Override
    public String example() {
        return "limit:ceiling=-6";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.number("ceiling", Unit.DB, -60, 12, -1, "The highest true peak."),
                Parameter.number(
                        "release", Unit.MS, 1, 5000, Limiter.RELEASE_MS, "Time to rise by 10 dB; shorter is louder."),
                Parameter.number(
                        "lookahead", Unit.MS, 0, 40, Limiter.LOOKAHEAD_MS, "Its latency; at least 64 samples."));
    }

    @Override
    public boolean readsLevels() {
        return true;
    }

    @Override
    public AudioStage create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Limiter limiter = new Limiter(
                layout.sampleRateHz(),
                layout.channels(),
                settings.number("ceiling"),
                settings.number("lookahead"),
                settings.number("release"));
        return new Limit(limiter, settings.number("ceiling"), layout.channels());
    }

    private static final class Limit implements AudioStage {
        private final Limiter limiter;
        private final double ceilingDb;
        private final float[][] audio;

        Limit(Limiter limiter, double ceilingDb, int channels) {
            this.ceilingDb = ceilingDb;
            this.limiter = limiter;
            audio = new float[channels][];
        }

        @Override
        public void process(Subbands block) {
            for (int channel = 0; channel < audio.length; channel++) {
                audio[channel] = AudioStage.samples(block, channel);
            }
            limiter.process(audio, 0, audio, 0, block.frames());
        }

        @Override
        public int latencySamples() {
            return limiter.latencySamples();
        }

        @Override
        public double ceilingDb() {
            return ceilingDb;
        }

        @Override
        public double gainDb(double hz) {
            return -limiter.reductionDb();
        }

        @Override
        public void reset() {
            limiter.reset();
        }

        @Override
        public boolean takeOver(SubbandProcessor previous) {
            return previous instanceof Limit twin && limiter.takeOver(twin.limiter);
        }
    }
}
