package dev.polyband.effects.internal.dynamics;

import dev.polyband.Blocks;
import dev.polyband.InBandFilter;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import org.jspecify.annotations.Nullable;

/** A compressor or a gate on whole bands. */
final class Dynamics implements GainReducer {
    /** Stands for a group of everything. */
    private static final double MIDDLE_HZ = 1000;

    private final GroupGains gains;
    private final boolean hearsSide;
    private final InBandFilter delay;

    /** Holds the input while the block is delayed, if the effect looks ahead and listens to that. */
    private final @Nullable Subbands early;

    Dynamics(GroupGains.Common common, int[] edges, int latencySamples) {
        gains = new GroupGains(common, edges, GroupMeter.LOW_BAND_MS, 1);
        hearsSide = common.heard() != common.layout();
        delay = new InBandFilter(common.layout(), latencySamples);
        early = latencySamples > 0 && !hearsSide ? Blocks.spare(common.layout()) : null;
    }

    @Override
    public void process(Subbands block) {
        if (early != null) {
            early.copyFrom(block);
        }
        if (delay.latencySamples() > 0) {
            delay.process(block);
        }
        gains.process(hearsSide ? block.side() : early != null ? early : block, block);
    }

    @Override
    public int latencySamples() {
        return delay.latencySamples();
    }

    @Override
    public double gainDb(double hz) {
        return 20 * Math.log10(1 + gains.change(hz));
    }

    @Override
    public double reductionDb(double hz) {
        return gains.reductionDb(hz);
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Dynamics old && gains.isLike(old.gains) && delay.takeOver(old.delay))) {
            if (previous instanceof GainReducer other) {
                gains.startFrom(other, MIDDLE_HZ);
            }
            return false;
        }
        gains.takeOver(old.gains);
        return true;
    }

    @Override
    public void reset() {
        gains.reset();
        delay.reset();
    }
}
