package dev.polyband.effects;

import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.function.Consumer;

/** The effect {@code compress}. */
public final class CompressPlugin implements Plugin {
    public CompressPlugin() {}

    @Override
    public String name() {
        return "compress";
    }

    @Override
    public String summary() {
        return "Turns each group of bands down while it is loud.";
    }

    @Override
    public String example() {
        return "compress:threshold=-24,ratio=4";
    }

    @Override
    public List<Parameter> parameters() {
        return Dynamics.withGrouping(
                Scale.OCTAVE,
                Parameter.number("threshold", Unit.DB, -120, 24, -24, "Where it starts; a full-scale sine is 0."),
                Parameter.number(
                        "ratio", Unit.NUMBER, 1, Double.POSITIVE_INFINITY, 4, "dB in for each dB out, above that."),
                Parameter.number("knee", Unit.DB, 0, 48, 6, "The width of the bend."),
                Parameter.number("attack", Unit.MS, 0, 5000, 10, "Time to 63% of a fall in gain."),
                Parameter.number("release", Unit.MS, 0, 20_000, 100, "Time to 63% of a rise."),
                Parameter.number("makeup", Unit.DB, -60, 60, 0, "Gain added afterwards."));
    }

    @Override
    public double bandWidthHz() {
        return 200;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Levels.checkTime("attack", settings, layout, warn);
        Levels.checkTime("release", settings, layout, warn);
        return new Compressor(settings, layout);
    }

    private static final class Compressor extends Dynamics {
        private final double thresholdDb;
        private final double slope;
        private final double kneeDb;
        private final double attack;
        private final double release;

        Compressor(Settings settings, SubbandLayout layout) {
            super(settings, layout, settings.number("makeup"));
            thresholdDb = settings.number("threshold");
            slope = 1 - 1 / settings.number("ratio");
            kneeDb = settings.number("knee");
            attack = Levels.smoothing(settings.number("attack"), layout.frameRateHz());
            release = Levels.smoothing(settings.number("release"), layout.frameRateHz());
        }

        @Override
        double next(int set, int group, double reductionDb, double levelDb) {
            double intoKnee = levelDb - thresholdDb + kneeDb / 2;
            double over =
                    intoKnee <= 0 ? 0 : intoKnee < kneeDb ? intoKnee * intoKnee / (2 * kneeDb) : levelDb - thresholdDb;
            double wanted = slope * over;
            return reductionDb + (wanted > reductionDb ? attack : release) * (wanted - reductionDb);
        }
    }
}
