package dev.polyband.effects.internal.curves;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.plugin.Moving;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One moving gain for all bands. */
final class Level implements SubbandProcessor {
    private final Moving db;
    private final @Nullable Moving mix;
    private final float[] gains;

    /** Without a {@code mix}, the chain applies it. */
    Level(Moving db, @Nullable Moving mix, SubbandLayout layout) {
        this.db = db;
        this.mix = mix;
        gains = new float[layout.bands().size()];
    }

    @Override
    public void process(Subbands block) {
        if (db.isStill(block) && (mix == null || mix.isStill(block))) {
            if (aim(block, 0) != 1) {
                block.scale(gains);
            }
            return;
        }
        for (int frame = 0; frame < block.frames(); frame++) {
            aim(block, frame);
            for (int channel = 0; channel < block.channels(); channel++) {
                block.scale(channel, frame, gains);
            }
        }
    }

    private float aim(Subbands block, int frame) {
        float gain = (float) gain(db.at(block, frame), mix == null ? 1 : mix.at(block, frame));
        if (gain != gains[0]) {
            Arrays.fill(gains, gain);
        }
        return gain;
    }

    private static double gain(double db, double mix) {
        return 1 - mix + mix * Levels.amplitude(db);
    }

    @Override
    public double gainDb(double hz) {
        return 20 * Math.log10(gain(db.now(), mix == null ? 1 : mix.now()));
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        return true;
    }
}
