package dev.polyband.effects;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.util.function.DoubleUnaryOperator;

/** A fixed gain for each band, read off a curve at the band's centre. */
final class BandGains implements SubbandProcessor {
    static final double MAX_DB = 120;
    /** Lower gains are a mute, since they would lead to slow subnormal numbers. */
    private static final double SILENT_DB = -300;

    private final DoubleUnaryOperator dbAtHz;
    private final double fromHz;
    private final double toHz;
    private float[] gains = {};

    BandGains(DoubleUnaryOperator dbAtHz, double fromHz, double toHz) {
        if (!(fromHz >= 0 && toHz > fromHz)) {
            throw new IllegalArgumentException(
                    "from must be 0 Hz or more and less than to, not " + fromHz + " and " + toHz);
        }
        this.dbAtHz = dbAtHz;
        this.fromHz = fromHz;
        this.toHz = toHz;
    }

    static void checkDb(double db) {
        if (!(db <= MAX_DB)) {
            throw new IllegalArgumentException("a gain must be at most " + (int) MAX_DB + " dB, not " + db);
        }
    }

    @Override
    public void prepare(SubbandLayout layout) {
        gains = new float[layout.bands().size()];
        for (int k = 0; k < gains.length; k++) {
            Band band = layout.bands().get(k);
            double insideHz = Math.min(toHz, band.highHz()) - Math.max(fromHz, band.lowHz());
            double share = Math.max(0, insideHz) / (band.highHz() - band.lowHz());
            double db = dbAtHz.applyAsDouble(band.centerHz());
            gains[k] = (float) (1 - share + share * (db < SILENT_DB ? 0 : Math.pow(10, db / 20)));
        }
    }

    @Override
    public void process(Subbands block) {
        block.scale(gains);
    }
}
