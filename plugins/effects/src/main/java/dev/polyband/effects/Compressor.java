package dev.polyband.effects;

import dev.polyband.SubbandLayout;
import dev.polyband.plugin.Settings;

/** Reduces the level above a threshold by a ratio, with a soft knee. */
final class Compressor extends Dynamics {
    private final double thresholdDb;
    private final double slope;
    private final double kneeDb;

    Compressor(Settings settings, SubbandLayout layout) {
        super(settings, layout, settings.number("makeup"));
        thresholdDb = settings.number("threshold");
        slope = 1 - 1 / settings.number("ratio");
        kneeDb = settings.number("knee");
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
