package dev.polyband.design.twochannel;

import dev.polyband.design.Objective;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.design.internal.twochannel.PairEdges;
import dev.polyband.design.internal.twochannel.PairKind;
import dev.polyband.design.internal.twochannel.PairLimits;
import dev.polyband.design.internal.twochannel.PairShape;
import dev.polyband.design.internal.twochannel.PhaseEqualizer;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The options of a two-channel design as the user gave them, and their defaults. */
final class PairRequest {
    /** Of the lengths that may be asked for. */
    static final int LONGEST = 512;

    static final double WIDEST_EDGE = 0.9;
    static final int LONGEST_LOOK_AHEAD = 32_767;
    private static final double FREE = Double.POSITIVE_INFINITY;

    /** The length times the half transition at which an FIR pair reaches about 80 dB. */
    private static final double USUAL_SPAN = 5.5;

    final PairKind type;

    @Nullable
    Integer length;

    @Nullable
    Integer highpassLength;

    @Nullable
    Integer delay;

    @Nullable
    Integer poles;

    @Nullable
    Double edge;

    @Nullable
    Double highpassEdge;

    @Nullable
    Double passbandEdge;

    @Nullable
    Double highpassPassbandEdge;

    @Nullable
    LiftingSteps steps;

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

    /** Returns the options under their names on the command line, with the edge that a design was made for. */
    Map<String, String> options(double at) {
        return new Options()
                .with("type", type)
                .with("steps", steps)
                .with("length", length)
                .with("highpass-length", highpassLength)
                .with("delay", delay)
                .with("poles", poles)
                .with("edge", at)
                .with("highpass-edge", highpassEdge)
                .with("passband-edge", passbandEdge)
                .with("highpass-passband-edge", highpassPassbandEdge)
                .with("attenuation", attenuationDb)
                .with("minimize", objective)
                .with("max-distortion", maxDistortion)
                .with("max-ripple", maxRipple)
                .with("perfect", perfect ? "true" : null)
                .table();
    }

    boolean hasOwnEdges() {
        return highpassEdge != null || passbandEdge != null || highpassPassbandEdge != null;
    }

    void check() {
        String name = "the type " + Options.word(type);
        boolean exact = perfect || (maxDistortion != null && maxDistortion == 0);
        Options.refuseIf(
                perfect && maxDistortion != null && maxDistortion > 0,
                "exact reconstruction leaves no distortion to limit; drop one or the other");
        Options.refuseIf(
                exact && type == PairKind.QMF, "a QMF bank cannot be exact; use the type orthogonal or biorthogonal");
        Options.refuseIf(
                exact && type == PairKind.ALLPASS_EQUALIZED,
                "an equaliser cannot make the phase exact; use the type allpass-perfect");
        Options.refuseIf(
                type == PairKind.ALLPASS && (perfect || maxDistortion != null || delay != null),
                "an allpass pair distorts the phase, and sets its own delay; use the type allpass-perfect");
        Options.refuseIf(poles != null && type != PairKind.RATIONAL, name + " takes no number of poles");
        Options.refuseIf(
                steps != null && type != PairKind.LIFTING, name + " has no steps to choose; the type lifting has");
        Options.refuseIf(objective == Objective.ENERGY && !type.isOptimized(), name + " always minimises the peak");
        Options.refuseIf(
                (hasOwnEdges() || highpassLength != null) && !isIndependent(),
                "the two filters of " + name
                        + " share their length and edges; those of the type biorthogonal need not");
        Options.refuseIf(
                highpassLength != null && length == null, "the highpass filter's length needs the lowpass one's too");
        if (length != null) {
            checkLength(length, name);
        }
        if (delay != null) {
            Options.countWithin(
                    "the delay",
                    delay,
                    type == PairKind.LIFTING ? 5 : 3,
                    switch (type) {
                        case ALLPASS_PERFECT -> LONGEST_LOOK_AHEAD;
                        case ALLPASS_EQUALIZED -> 2 * PhaseEqualizer.HIGHEST_ORDER - 1;
                        default -> longest() - 1;
                    });
        }
    }

    private void checkLength(int taps, String name) {
        Options.countWithin(
                "the length of " + name, Math.max(taps, Objects.requireNonNullElse(highpassLength, 0)), 4, longest());
        Options.refuseIf(
                taps % 2 != 0 && !isIndependent(),
                name + " needs an even length, its order plus one, such as " + (taps + 1));
        Options.refuseIf(
                type.isOptimized() && delay != null && delay > fullDelay(taps),
                "the delay of " + taps + " taps must be at most " + fullDelay(taps));
        Options.refuseIf(
                type == PairKind.ORTHOGONAL && delay != null && delay != taps - 1,
                "an orthogonal bank's delay is its length less one; a biorthogonal one can have less");
        Options.refuseIf(
                type == PairKind.LIFTING && delay != null && steps != LiftingSteps.LOW_DELAY_FIR,
                name + " takes a length or a delay, not both, unless its steps are low-delay-fir");
        Options.refuseIf(
                highpassLength != null
                        && delay == null
                        && type == PairKind.BIORTHOGONAL
                        && (taps + highpassLength) % 4 != 0,
                "linear phase needs two lengths whose sum is a multiple of 4; change one, or give a delay of at most "
                        + fullDelay(taps));
    }

    private boolean isIndependent() {
        return type == PairKind.BIORTHOGONAL || type == PairKind.RATIONAL;
    }

    /** The optimiser's time grows with the cube of the length, and an IIR filter needs few coefficients. */
    int longest() {
        return type == PairKind.ORTHOGONAL || type == PairKind.QMF ? LONGEST : 160;
    }

    /** Returns the largest odd delay that is no more than the mean of the two filters' orders. */
    private int fullDelay(int taps) {
        return PairShape.fullDelay(highpassLength == null ? taps : (taps + highpassLength) / 2);
    }

    /** Returns the delay of an optimised pair. */
    int lag(int taps) {
        return delay != null && type != PairKind.ORTHOGONAL
                ? delay
                : Math.max(1, fullDelay(taps) - (type == PairKind.RATIONAL ? 2 : 0));
    }

    PairShape shape(int taps) {
        PairShape fir = highpassLength != null || type == PairKind.RATIONAL
                ? PairShape.free(taps, Objects.requireNonNullElse(highpassLength, taps), lag(taps))
                : PairShape.fir(type.relation(), taps, lag(taps));
        return fir.withPoles(type == PairKind.RATIONAL ? Objects.requireNonNullElse(poles, 2) : 0);
    }

    /** Tells whether the size is to be found from the stopband. */
    boolean searchesLength() {
        return length == null
                && peakLimit() < FREE
                && (delay == null || (type != PairKind.LIFTING && type != PairKind.ORTHOGONAL));
    }

    double peakLimit() {
        return attenuationDb != null
                ? Vectors.fromDb(-attenuationDb)
                : type.isOptimized() || length != null || (type == PairKind.LIFTING && delay != null)
                        ? FREE
                        : Vectors.fromDb(type == PairKind.LIFTING ? -60 : -80);
    }

    /** Returns the length where none is given or searched for; it may be past the longest. */
    int usualLength(PairEdges edges) {
        if (delay != null) {
            return type == PairKind.ORTHOGONAL ? delay + 1 : type == PairKind.RATIONAL ? delay + 3 : 2 * (delay + 1);
        }
        double halfTransition = (edges.stop(0) + edges.stop(1) - 1) / 2;
        return Math.max(6, 2 * (int) Math.round((type == PairKind.RATIONAL ? 1.7 : USUAL_SPAN / 2) / halfTransition));
    }

    /** A QMF bank that is left to the defaults spends its few taps on the peak. */
    Goal goal() {
        boolean onPeak = attenuationDb != null || (type == PairKind.QMF && maxDistortion == null);
        return (objective == null ? onPeak : objective == Objective.PEAK) ? Goal.PEAK : Goal.ENERGY;
    }

    /** Tells whether a default limit starts from the stopband: a QMF bank's distortion, or independent filters' ripple. */
    boolean balancesLimit() {
        return attenuationDb == null
                && (type == PairKind.QMF ? maxDistortion == null : isIndependent() && maxRipple == null);
    }

    /**
     * Returns the limits at a length.
     *
     * @param ease the factor on the limit that {@link #balancesLimit}
     * @param slack the factor on every limit that the user did not give
     */
    PairLimits limits(int taps, double ease, double slack) {
        // A symmetric QMF or an orthogonal filter keeps its passband flat by itself.
        boolean flat =
                !type.isOptimized() || type == PairKind.ORTHOGONAL || (type == PairKind.QMF && lag(taps) == taps - 1);
        return new PairLimits(
                distortionLimit(type == PairKind.QMF ? ease * slack : slack),
                maxRipple != null ? maxRipple : flat ? FREE : Math.min(1, 0.01 * slack * (isIndependent() ? ease : 1)),
                attenuationDb == null && slack > 1 ? FREE : peakLimit());
    }

    private double distortionLimit(double slack) {
        if (maxDistortion != null && (maxDistortion > 0 || type != PairKind.ALLPASS_PERFECT)) {
            return maxDistortion;
        }

        return switch (type) {
            case ALLPASS -> FREE;
            case ALLPASS_PERFECT -> delay == null && (slack == 1 || perfect) ? 1e-7 : FREE;
            case ALLPASS_EQUALIZED -> delay == null && slack == 1 ? 1e-4 : FREE;
            case QMF, BIORTHOGONAL -> perfect ? 0 : Math.min(0.5, 1e-4 * slack);
            case ORTHOGONAL, RATIONAL, LIFTING -> 0;
        };
    }
}
