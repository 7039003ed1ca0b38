package dev.polyband.effects;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Settings;
import java.util.Arrays;

/** Opens at a threshold, and closes below a lower one once a time has passed. */
final class Gate extends Dynamics {
    private final double openDb;
    private final double closeDb;
    private final double depthDb;
    private final int holdFrames;
    /** For each group, the frames that it has left open. */
    private final int[][] open;

    Gate(Settings settings, SubbandLayout layout) {
        super(settings, layout, 0);
        openDb = settings.number("threshold");
        closeDb = openDb - settings.number("hysteresis");
        depthDb = -settings.number("floor");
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
