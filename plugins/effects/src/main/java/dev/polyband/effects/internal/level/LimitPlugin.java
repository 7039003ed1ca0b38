package dev.polyband.effects.internal.level;

import dev.polyband.AudioStage;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.level.Limiter;
import dev.polyband.plugin.Moving;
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
                Parameter.number("ceiling", Unit.DB, -60, 12, -1, "The highest true peak.")
                        .moving(),
                Parameter.number(
                                "release",
                                Unit.MS,
                                1,
                                5000,
                                Limiter.RELEASE_MS,
                                "Time to rise by 10 dB; shorter is louder.")
                        .moving(),
                Parameter.number(
                        "lookahead", Unit.MS, 0, 40, Limiter.LOOKAHEAD_MS, "Its latency; at least 64 samples."));
    }

    @Override
    public boolean readsLevels() {
        return true;
    }

    @Override
    public AudioStage create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        return new Limit(settings, layout);
    }

    private static final class Limit implements AudioStage {
        /** The samples between the moments at which it takes its moving numbers, which is far below its shortest ramp. */
        private static final int STRIDE = 16;

        private final Moving ceiling;
        private final Moving release;
        private final Limiter limiter;
        private final float[][] audio;
        private double ceilingDb;
        private double releaseMs;

        Limit(Settings settings, SubbandLayout layout) {
            ceiling = settings.moving("ceiling");
            release = settings.moving("release");
            ceilingDb = ceiling.now();
            releaseMs = release.now();
            limiter = new Limiter(
                    layout.sampleRateHz(), layout.channels(), ceilingDb, settings.number("lookahead"), releaseMs);
            audio = new float[layout.channels()][];
        }

        @Override
        public void process(Subbands block) {
            for (int channel = 0; channel < audio.length; channel++) {
                audio[channel] = AudioStage.samples(block, channel);
            }
            int stride = ceiling.isStill(block) && release.isStill(block) ? block.frames() : STRIDE;
            int done = 0;
            for (int n = Math.floorMod(-block.audioPosition(), STRIDE); n < block.frames(); n += stride) {
                if (ceiling.atInput(block, n) != ceilingDb || release.atInput(block, n) != releaseMs) {
                    limiter.process(audio, done, audio, done, n - done);
                    done = n;
                    ceilingDb = ceiling.atInput(block, n);
                    releaseMs = release.atInput(block, n);
                    limiter.tune(ceilingDb, releaseMs);
                }
            }
            limiter.process(audio, done, audio, done, block.frames() - done);
        }

        @Override
        public int latencySamples() {
            return limiter.latencySamples();
        }

        @Override
        public double ceilingDb() {
            return ceiling.most() == ceiling.least() ? ceiling.most() : Double.NaN;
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
