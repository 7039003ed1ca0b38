package dev.polyband.effects.internal.dynamics;

import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.plugin.Settings;

/** Reduces the level above a threshold by a ratio, and may raise that below another. Both bends have a soft knee. */
final class Compressor implements GainLaw {
    private final double thresholdDb;
    private final double slope;
    private final double kneeDb;
    private final double bend;
    private final double belowDb;
    private final double upwardSlope;
    private final double boostDb;
    private final double makeUpDb;

    // The share of the way to its target that a reduction goes in a frame, as it grows and as it shrinks.
    private final double attack;
    private final double release;

    Compressor(Settings settings, SubbandLayout layout) {
        thresholdDb = settings.number("threshold");
        slope = 1 - 1 / settings.number("ratio");
        kneeDb = settings.number("knee");
        bend = kneeDb > 1e-6 ? 0.5 / kneeDb : 0;
        belowDb = settings.number("below");
        upwardSlope = 1 - 1 / settings.number("upward");
        boostDb = settings.number("boost");
        makeUpDb = settings.number("makeup");
        attack = Levels.smoothing(settings.number("attack"), layout.frameRateHz());
        release = Levels.smoothing(settings.number("release"), layout.frameRateHz());
    }

    @Override
    public double next(int slot, double reductionDb, float power) {
        double levelDb = Levels.powerDb(power);
        double wanted = slope * bent(levelDb - thresholdDb);
        if (upwardSlope > 0) {
            wanted -= Math.min(boostDb, upwardSlope * bent(belowDb - levelDb));
        }
        double way = wanted - reductionDb;
        return reductionDb + release * way + (attack - release) * Levels.positive(way);
    }

    private double bent(double pastDb) {
        double pastKnee = Levels.positive(pastDb - kneeDb / 2);
        double intoKnee = Levels.positive(pastDb + kneeDb / 2) - pastKnee;
        return pastKnee + bend * intoKnee * intoKnee;
    }

    @Override
    public double makeUpDb() {
        return makeUpDb;
    }

    @Override
    public double reset() {
        return 0;
    }
}
