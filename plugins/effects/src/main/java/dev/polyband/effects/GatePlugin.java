package dev.polyband.effects;

import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** The effect {@code gate}. */
public final class GatePlugin implements Plugin {
    public GatePlugin() {}

    @Override
    public String name() {
        return "gate";
    }

    @Override
    public String summary() {
        return "Turns each group of bands down while it is quiet.";
    }

    @Override
    public String example() {
        return "gate:threshold=-50";
    }

    @Override
    public List<Parameter> parameters() {
        return Dynamics.withGrouping(
                Scale.OCTAVE,
                Parameter.number("threshold", Unit.DB, -140, 24, -50, "Where it opens; a full-scale sine is 0."),
                Parameter.number("hysteresis", Unit.DB, 0, 48, 3, "How much lower it closes."),
                Parameter.number("floor", Unit.DB, -140, 0, -60, "The gain when closed."),
                Parameter.number("attack", Unit.MS, 0, 5000, 1, "Time to open by 63%, in dB."),
                Parameter.number("hold", Unit.MS, 0, 20_000, 50, "The wait before it closes."),
                Parameter.number("release", Unit.MS, 0, 20_000, 100, "Time to close by 63%, in dB."));
    }

    @Override
    public double bandWidthHz() {
        return 200;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Levels.checkTime("attack", settings, layout, warn);
        Levels.checkTime("release", settings, layout, warn);
        return new Gate(settings, layout);
    }

    private static final class Gate extends Dynamics {
        private final double openDb;
        private final double closeDb;
        private final double depthDb;
        private final double attack;
        private final double release;
        private final int holdFrames;
        /** For each group, the frames that it has left open. */
        private final int[][] open;

        Gate(Settings settings, SubbandLayout layout) {
            super(settings, layout, 0);
            openDb = settings.number("threshold");
            closeDb = openDb - settings.number("hysteresis");
            depthDb = -settings.number("floor");
            attack = Levels.smoothing(settings.number("attack"), layout.frameRateHz());
            release = Levels.smoothing(settings.number("release"), layout.frameRateHz());
            holdFrames = 1 + (int) Math.round(settings.number("hold") / 1000 * layout.frameRateHz());
            open = new int[reductions.length][reductions[0].length];
            reset();
        }

        @Override
        double next(int set, int group, double reductionDb, double levelDb) {
            int left = open[set][group];
            left = levelDb >= (left > 0 ? closeDb : openDb) ? holdFrames : Math.max(0, left - 1);
            open[set][group] = left;
            return left > 0 ? reductionDb * (1 - attack) : reductionDb + release * (depthDb - reductionDb);
        }

        @Override
        public boolean takeOver(SubbandProcessor previous) {
            if (!(previous instanceof Gate old && super.takeOver(old))) {
                return false;
            }
            for (int set = 0; set < open.length; set++) {
                System.arraycopy(old.open[set], 0, open[set], 0, open[set].length);
            }
            return true;
        }

        /** It starts closed. */
        @Override
        public void reset() {
            super.reset();
            for (int set = 0; set < open.length; set++) {
                Arrays.fill(open[set], 0);
                Arrays.fill(reductions[set], depthDb);
            }
        }
    }
}
