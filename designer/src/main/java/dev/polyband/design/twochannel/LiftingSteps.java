package dev.polyband.design.twochannel;

import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.twochannel.LiftedPair;
import dev.polyband.design.internal.twochannel.PairFigures;
import dev.polyband.tree.TwoChannelBank;
import java.util.Objects;
import java.util.function.IntUnaryOperator;

/** The filters in the two steps of {@link TwoChannelDesign.Type#LIFTING}. */
public enum LiftingSteps {
    /** An allpass filter, and then an FIR one. */
    ALLPASS_FIR,
    /** The same allpass filter twice. */
    ALLPASS,
    /** The same symmetric FIR filter twice, which gives linear phase. */
    FIR,
    /** Two FIR filters without symmetry, for less delay. */
    LOW_DELAY_FIR;

    /** Returns the bank whose longer step has about half of {@code length} coefficients. */
    TwoChannelBank ofLength(int length, double edge) {
        return switch (this) {
            case ALLPASS_FIR -> bestOrder(Math.max(1, length / 6), order -> (length + 3) / 4 * 2, edge);
            case ALLPASS -> LiftedPair.twinAllpass(Math.max(1, length / 4), edge);
            case FIR -> LiftedPair.twinFir(Math.max(1, length / 4), edge);
            case LOW_DELAY_FIR -> LiftedPair.lowDelayFir(length / 2, Math.max(5, (5 * length / 4 - 1) | 1), edge);
        };
    }

    /** Returns the bank of an odd delay. */
    TwoChannelBank ofDelay(int delay, double edge) {
        int below = (delay + 1) / 6 * 6 - 1;
        Options.refuseIf(
                (this == ALLPASS || this == FIR) && delay != below,
                "two equal steps give a delay of one less than a multiple of 6, such as " + below + " or "
                        + (below + 6));
        return switch (this) {
            case ALLPASS_FIR -> bestOrder((delay - 1) / 4, order -> delay + 1 - 4 * order, edge);
            case ALLPASS, FIR -> ofLength((delay + 1) / 6 * 4, edge);
            case LOW_DELAY_FIR -> LiftedPair.lowDelayFir(2 * (delay + 1) / 5, delay, edge);
        };
    }

    /** Tries ever higher orders of the allpass filter while that helps. */
    private static TwoChannelBank bestOrder(int highest, IntUnaryOperator taps, double edge) {
        TwoChannelBank best = null;
        double least = Double.POSITIVE_INFINITY;
        for (int order = 1; order <= highest; order++) {
            TwoChannelBank bank = LiftedPair.design(order, taps.applyAsInt(order), edge);
            double peak = PairFigures.of(bank, edge).stopbandPeak();
            if (peak > Vectors.fromDb(-0.5) * least) {
                break;
            }
            best = bank;
            least = peak;
        }
        return Objects.requireNonNull(best);
    }
}
