package dev.polyband.effects.internal.dynamics;

import dev.polyband.effects.internal.common.Knobs;
import dev.polyband.effects.internal.common.Knobs.Knob;
import dev.polyband.effects.internal.common.Levels;

/** Reduces the level above a threshold by a ratio, and may raise that below another. Both bends have a soft knee. */
final class Compressor implements GainLaw {
    private final Knob threshold;
    private final Knob ratio;
    private final Knob knee;
    private final Knob attack;
    private final Knob release;
    private final Knob makeup;
    private final Knob upward;
    private final Knob below;
    private final Knob boost;
    private final double frameRateHz;

    private double slope;
    private double upwardSlope;
    private double bend;

    // The share of the way to its target that a reduction goes in a frame, as it grows and as it shrinks.
    private double growing;
    private double shrinking;

    Compressor(Knobs knobs, double frameRateHz) {
        this.frameRateHz = frameRateHz;
        threshold = knobs.add("threshold");
        ratio = knobs.add("ratio");
        knee = knobs.add("knee");
        attack = knobs.addTime("attack");
        release = knobs.addTime("release");
        makeup = knobs.add("makeup");
        upward = knobs.add("upward");
        below = knobs.add("below");
        boost = knobs.add("boost");
    }

    @Override
    public void tune() {
        slope = 1 - 1 / ratio.value();
        upwardSlope = 1 - 1 / upward.value();
        bend = knee.value() > 1e-6 ? 0.5 / knee.value() : 0;
        growing = Levels.smoothing(attack.value(), frameRateHz);
        shrinking = Levels.smoothing(release.value(), frameRateHz);
    }

    @Override
    public double next(int slot, double reductionDb, float power) {
        double levelDb = Levels.powerDb(power);
        double wanted = slope * bent(levelDb - threshold.value());
        if (upwardSlope > 0) {
            wanted -= Math.min(boost.value(), upwardSlope * bent(below.value() - levelDb));
        }
        double way = wanted - reductionDb;
        return reductionDb + shrinking * way + (growing - shrinking) * Levels.positive(way);
    }

    private double bent(double pastDb) {
        double pastKnee = Levels.positive(pastDb - knee.value() / 2);
        double intoKnee = Levels.positive(pastDb + knee.value() / 2) - pastKnee;
        return pastKnee + bend * intoKnee * intoKnee;
    }

    @Override
    public double makeUpDb() {
        return makeup.value();
    }

    @Override
    public double reset() {
        return 0;
    }
}
