package dev.polyband.effects.internal.dynamics;

import dev.polyband.effects.internal.common.Knobs;
import dev.polyband.effects.internal.common.Knobs.Knob;
import dev.polyband.effects.internal.common.Levels;
import java.util.Arrays;

/** Opens at a threshold, and closes below a lower one once a time has passed. */
final class Gate implements GainLaw {
    private final Knob threshold;
    private final Knob hysteresis;
    private final Knob floor;
    private final Knob attack;
    private final Knob hold;
    private final Knob release;
    private final double frameRateHz;

    /** For each slot, the frames that it has left open. */
    private final int[] open;

    private double openPower;
    private double closePower;
    private double opening;
    private double closing;
    private int holdFrames;

    Gate(Knobs knobs, double frameRateHz, int slots) {
        this.frameRateHz = frameRateHz;
        threshold = knobs.add("threshold");
        hysteresis = knobs.add("hysteresis");
        floor = knobs.add("floor");
        attack = knobs.addTime("attack");
        hold = knobs.add("hold");
        release = knobs.addTime("release");
        open = new int[slots];
    }

    @Override
    public void tune() {
        openPower = Levels.amplitude(2 * threshold.value());
        closePower = openPower * Levels.amplitude(-2 * hysteresis.value());
        opening = Levels.smoothing(attack.value(), frameRateHz);
        closing = Levels.smoothing(release.value(), frameRateHz);
        holdFrames = 1 + (int) Math.round(hold.value() / 1000 * frameRateHz);
    }

    @Override
    public double next(int slot, double reductionDb, float power) {
        int left = open[slot];
        left = power >= (left > 0 ? closePower : openPower) ? holdFrames : Math.max(0, Math.min(left, holdFrames) - 1);
        open[slot] = left;
        return left > 0 ? reductionDb * (1 - opening) : reductionDb - closing * (floor.value() + reductionDb);
    }

    @Override
    public double makeUpDb() {
        return 0;
    }

    /** It starts closed. */
    @Override
    public double reset() {
        Arrays.fill(open, 0);
        return -floor.value();
    }

    @Override
    public void takeOver(GainLaw old) {
        if (old instanceof Gate gate) {
            System.arraycopy(gate.open, 0, open, 0, open.length);
        }
    }
}
