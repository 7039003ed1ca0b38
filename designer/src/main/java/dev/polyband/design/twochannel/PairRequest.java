package dev.polyband.design.twochannel;

import dev.polyband.design.DesignException;
import dev.polyband.design.Objective;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.design.internal.twochannel.HalfBand;
import dev.polyband.design.internal.twochannel.LiftedPair;
import dev.polyband.design.internal.twochannel.OptimalPair;
import dev.polyband.design.internal.twochannel.PairFigures;
import dev.polyband.design.internal.twochannel.PairKind;
import dev.polyband.design.internal.twochannel.PairLimits;
import dev.polyband.design.internal.twochannel.PairShape;
import dev.polyband.tree.TwoChannelBank;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The options of a two-channel design as the user gave them, their defaults, and the search for a size. */
final class PairRequest {
    static final int LONGEST = 160;
    static final double WIDEST_EDGE = 0.9;

    private static final double FREE = Double.POSITIVE_INFINITY;
    private static final int LONGEST_LOOK_AHEAD = 32_767;

    private final PairKind type;

    @Nullable
    Integer length;

    @Nullable
    Integer delay;

    @Nullable
    Integer poles;

    double edge = 0.586;

    @Nullable
    Double attenuationDb;

    @Nullable
    Objective objective;

    @Nullable
    Double maxDistortion;

    @Nullable
    Double maxRipple;

    boolean perfect;

    PairRequest(PairKind type) {
        this.type = type;
    }

    TwoChannelBank design(double at) {
        check();
        TwoChannelBank bank = length != null
                ? ofLength(length, at)
                : type == PairKind.LIFTING && delay != null
                        ? lifted(delay, at)
                        : peakLimit() < FREE ? shortest(at) : ofLength(usualLength(at), at);
        List<String> misses = misses(bank, at);
        if (!misses.isEmpty()) {
            throw new DesignException(
                    "the closest design has " + String.join(", and ", misses) + "; relax that limit, or allow more "
                            + (delay == null ? "taps" : "taps or delay") + ", or raise the edge");
        }
        return bank.withRequest(new Options()
                .with("type", type)
                .with("length", length)
                .with("delay", delay)
                .with("poles", poles)
                .with("edge", at)
                .with("attenuation", attenuationDb)
                .with("minimize", objective)
                .with("max-distortion", maxDistortion)
                .with("max-ripple", maxRipple)
                .with("perfect", perfect ? "true" : null)
                .table());
    }

    private void check() {
        String name = "the type " + Options.word(type);
        boolean exact = perfect || (maxDistortion != null && maxDistortion == 0);
        Options.refuseIf(
                perfect && maxDistortion != null && maxDistortion > 0,
                "exact reconstruction leaves no distortion to limit; drop one or the other");
        Options.refuseIf(
                exact && type == PairKind.QMF, "a QMF bank cannot be exact; use the type orthogonal or biorthogonal");
        Options.refuseIf(
                type == PairKind.ALLPASS && (perfect || maxDistortion != null || delay != null),
                "an allpass pair distorts the phase, and sets its own delay; use the type allpass-perfect");
        Options.refuseIf(poles != null && type != PairKind.RATIONAL, name + " takes no number of poles");
        Options.refuseIf(objective == Objective.ENERGY && !type.isOptimized(), name + " always minimises the peak");
        if (length != null) {
            Options.refuseIf(
                    length % 2 != 0 && type != PairKind.BIORTHOGONAL && type != PairKind.RATIONAL,
                    name + " needs an even length, its order plus one, such as " + (length + 1));
            Options.refuseIf(
                    type.isOptimized() && delay != null && delay > PairShape.fullDelay(length),
                    "the delay of " + length + " taps must be at most " + PairShape.fullDelay(length));
            Options.refuseIf(
                    type == PairKind.ORTHOGONAL && delay != null && delay != length - 1,
                    "an orthogonal bank's delay is its length less one; a biorthogonal one can have less");
            Options.refuseIf(type == PairKind.LIFTING && delay != null, name + " takes a length or a delay, not both");
        }
        if (delay != null) {
            Options.countWithin(
                    "the delay",
                    delay,
                    type == PairKind.LIFTING ? 5 : 3,
                    type == PairKind.ALLPASS_PERFECT ? LONGEST_LOOK_AHEAD : LONGEST - 1);
        }
    }

    private double peakLimit() {
        return attenuationDb != null
                ? Vectors.fromDb(-attenuationDb)
                : type.isOptimized() || length != null || (type == PairKind.LIFTING && delay != null)
                        ? FREE
                        : Vectors.fromDb(type == PairKind.LIFTING ? -60 : -80);
    }

    private int usualLength(double at) {
        if (delay != null) {
            return Math.min(
                    LONGEST,
                    type == PairKind.ORTHOGONAL ? delay + 1 : type == PairKind.RATIONAL ? delay + 3 : 2 * (delay + 1));
        }
        return Math.max(
                6, Math.min(LONGEST, 2 * (int) Math.round((type == PairKind.RATIONAL ? 0.95 : 2.75) / (at - 0.5))));
    }

    private double distortionLimit() {
        if (type == PairKind.ALLPASS_PERFECT) {
            return maxDistortion != null && maxDistortion > 0 ? maxDistortion : delay == null ? 1e-7 : FREE;
        }
        return type == PairKind.ALLPASS
                ? FREE
                : maxDistortion != null
                        ? maxDistortion
                        : perfect || (type != PairKind.QMF && type != PairKind.BIORTHOGONAL) ? 0 : 1e-4;
    }

    /** A symmetric QMF or an orthogonal filter keeps its passband flat by itself. */
    private double rippleLimit(int taps, int lag) {
        boolean flat = !type.isOptimized() || type == PairKind.ORTHOGONAL || (type == PairKind.QMF && lag == taps - 1);
        return maxRipple != null ? maxRipple : flat ? FREE : 0.01;
    }

    private PairLimits limits(int taps, int lag) {
        return PairLimits.NONE
                .withDistortion(distortionLimit())
                .withRipple(rippleLimit(taps, lag))
                .withPeak(peakLimit());
    }

    private List<String> misses(TwoChannelBank bank, double at) {
        return PairFigures.of(bank, at).misses(limits(bank.filters(0).analysis().length, bank.delaySamples()));
    }

    private TwoChannelBank ofLength(int taps, double at) {
        if (type == PairKind.LIFTING) {
            return lifted(IntStream.rangeClosed(1, Math.max(1, taps / 6)), order -> (taps + 3) / 4 * 2, at);
        }
        if (!type.isOptimized()) {
            double[][] sections = HalfBand.sections(taps - 1, at);
            return type == PairKind.ALLPASS
                    ? TwoChannelBank.allpass(sections[0], sections[1])
                    : delay == null
                            ? HalfBand.perfect(sections, distortionLimit(), LONGEST_LOOK_AHEAD)
                            : TwoChannelBank.allpassPerfect(sections[0], sections[1], delay);
        }
        int lag = delay != null && type != PairKind.ORTHOGONAL
                ? delay
                : Math.max(1, PairShape.fullDelay(taps) - (type == PairKind.RATIONAL ? 2 : 0));
        PairShape shape = PairShape.fir(type.relation(), taps, lag)
                .withPoles(type == PairKind.RATIONAL ? Objects.requireNonNullElse(poles, 2) : 0);
        boolean onEnergy = objective == null ? attenuationDb == null : objective == Objective.ENERGY;
        return new OptimalPair(shape, at, limits(taps, lag), onEnergy ? Goal.ENERGY : Goal.PEAK).design();
    }

    private static TwoChannelBank lifted(int lag, double at) {
        return lifted(IntStream.rangeClosed(1, (lag - 1) / 4), order -> lag + 1 - 4 * order, at);
    }

    /** Tries ever higher orders of the allpass filter while that helps. */
    private static TwoChannelBank lifted(IntStream orders, IntUnaryOperator taps, double at) {
        TwoChannelBank best = null;
        double least = FREE;
        for (int order : orders.toArray()) {
            TwoChannelBank bank = LiftedPair.design(order, taps.applyAsInt(order), at);
            double peak = PairFigures.of(bank, at).stopbandPeak();
            if (peak > Vectors.fromDb(-0.5) * least) {
                break;
            }
            best = bank;
            least = peak;
        }
        return Objects.requireNonNull(best);
    }

    /** The attenuation grows about in step with the length, which gives each next guess. */
    private TwoChannelBank shortest(double at) {
        if (type == PairKind.ORTHOGONAL && delay != null) {
            return ofLength(delay + 1, at);
        }
        int failing = type.isOptimized() && delay != null ? delay / 2 : 1; // In pairs of taps.
        int passing = LONGEST / 2 + 1;
        double guess = type.isOptimized() ? 0.04 * Vectors.db(1 / peakLimit()) / (at - 0.5) : 4;
        TwoChannelBank best = null;
        while (passing - failing > 1) {
            int pairs = (int) Math.max(failing + 1, Math.min(passing - 1, Math.round(guess)));
            TwoChannelBank bank = ofLength(2 * pairs, at);
            boolean met = misses(bank, at).isEmpty();
            best = met || passing > LONGEST / 2 ? bank : best;
            passing = met ? pairs : passing;
            failing = met ? failing : pairs;
            guess = pairs
                    * Math.min(
                            2,
                            Math.log(peakLimit())
                                    / Math.log(Math.min(
                                            0.5, PairFigures.of(bank, at).stopbandPeak())));
            if (!met && type.isOptimized() && delay != null) {
                guess = Math.max(guess, 1.5 * pairs); // With the delay fixed, taps soon stop helping.
                if (pairs > 3 * (delay + 1) / 2) {
                    break;
                }
            }
        }
        return Objects.requireNonNull(best);
    }
}
