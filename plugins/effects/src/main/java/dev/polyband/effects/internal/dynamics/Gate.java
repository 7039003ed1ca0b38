package dev.polyband.effects.internal.dynamics;

import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.plugin.Settings;
import java.util.Arrays;

/** Opens at a threshold, and closes below a lower one once a time has passed. */
final class Gate implements GainLaw {
    private final double openPower;
    private final double closePower;
    private final double depthDb;
    private final double attack;
    private final double release;
    private final int holdFrames;

    /** For each slot, the frames that it has left open. */
    private final int[] open;

    Gate(Settings settings, SubbandLayout layout, int slots) {
        openPower = Levels.amplitude(2 * settings.number("threshold"));
        closePower = openPower * Levels.amplitude(-2 * settings.number("hysteresis"));
        depthDb = -settings.number("floor");
        attack = Levels.smoothing(settings.number("attack"), layout.frameRateHz());
        release = Levels.smoothing(settings.number("release"), layout.frameRateHz());
        holdFrames = 1 + (int) Math.round(settings.number("hold") / 1000 * layout.frameRateHz());
        open = new int[slots];
    }

    @Override
    public double next(int slot, double reductionDb, float power) {
        int left = open[slot];
        left = power >= (left > 0 ? closePower : openPower) ? holdFrames : Math.max(0, left - 1);
        open[slot] = left;
        return left > 0 ? reductionDb * (1 - attack) : reductionDb + release * (depthDb - reductionDb);
    }

    @Override
    public double makeUpDb() {
        return 0;
    }

    /** It starts closed. */
    @Override
    public double reset() {
        Arrays.fill(open, 0);
        return depthDb;
    }

    @Override
    public void takeOver(GainLaw old) {
        if (old instanceof Gate gate) {
            System.arraycopy(gate.open, 0, open, 0, open.length);
        }
    }
}
