package dev.polyband.design.twochannel;

import dev.polyband.design.DesignException;
import dev.polyband.design.internal.Balance;
import dev.polyband.design.internal.LengthSearch;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.twochannel.HalfBand;
import dev.polyband.design.internal.twochannel.LiftedPair;
import dev.polyband.design.internal.twochannel.OptimalPair;
import dev.polyband.design.internal.twochannel.OrthogonalPair;
import dev.polyband.design.internal.twochannel.PairEdges;
import dev.polyband.design.internal.twochannel.PairFigures;
import dev.polyband.design.internal.twochannel.PairKind;
import dev.polyband.design.internal.twochannel.PairLimits;
import dev.polyband.design.internal.twochannel.PhaseEqualizer;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Finds the bank for a request at one edge: its size, if that is open, and how far the default limits must give way. */
final class PairSearch {
    /** The factors on the default limits, which are tried in turn. */
    private static final double[] SLACKS = {1, 3, 10, 30, 100, 300, 1000, 5000};

    /** A stopband is not worth more than this. The greater factors only let the user's other limits be met. */
    private static final double MOST_SLACK_FOR_STOPBAND = 100;

    /** Past this length, an orthogonal bank gains too little from some distortion to pay for the optimiser. */
    private static final int LONGEST_INEXACT = 128;

    private static final double FREE = Double.POSITIVE_INFINITY;

    private final PairRequest request;
    private final PairKind type;
    private final double edge;
    private final PairEdges edges;
    private final int longest;
    private final String widen;
    private double ease = 1;
    private double slack = 1;

    /** A bank, the length that it was designed at, and its figures. */
    private record Trial(TwoChannelBank bank, int length, PairFigures figures) {}

    /** {@code widen} says how the user can widen the transition. */
    PairSearch(PairRequest request, double edge, int longest, String widen) {
        request.check();
        this.request = request;
        type = request.type;
        this.edge = edge;
        edges = PairEdges.of(request.options(edge));
        this.longest = longest;
        this.widen = widen;
    }

    TwoChannelBank design() {
        Trial trial = request.searchesLength()
                ? shortest()
                : balanced(Objects.requireNonNullElse(request.length, Math.min(longest, request.usualLength(edges))));
        for (int i = 1; i < SLACKS.length && !misses(trial).isEmpty(); i++) {
            PairLimits before = limits(trial.length);
            if (SLACKS[i] > MOST_SLACK_FOR_STOPBAND
                    && trial.figures.misses(before.withPeak(FREE)).isEmpty()) {
                break;
            }
            slack = SLACKS[i];
            // Looser limits are worth some 20 dB of stopband at most.
            boolean inReach = trial.figures.stopbandPeak() < 30 * request.peakLimit();
            if (type.isOptimized() && inReach && !limits(trial.length).equals(before)) {
                trial = ofLength(trial.length);
            }
        }
        List<String> misses = misses(trial);
        if (!misses.isEmpty()) {
            throw new DesignException("the closest design, of " + trial.length + " taps, has "
                    + String.join(", and ", misses) + "; " + remedy(trial));
        }
        if (slack > 1 && request.searchesLength()) {
            // The search went as far as it could under the tighter limits, and fewer taps may meet the looser ones.
            Trial shorter = shortest();
            trial = shorter.length < trial.length && misses(shorter).isEmpty() ? shorter : trial;
        }
        return trial.bank.withRequest(request.options(edge));
    }

    /**
     * A tight limit would take all of a short filter's freedom. So where the stopband is weaker than a QMF bank's 57 dB, or than
     * 20 dB for independent filters, the default limit rises with it.
     */
    private Trial balanced(int taps) {
        if (!request.balancesLimit()) {
            return ofLength(taps);
        }
        boolean qmf = type == PairKind.QMF;
        Map<Double, Trial> trials = new HashMap<>();
        double easeDb = Balance.limitDb(
                db -> {
                    ease = Vectors.fromDb(db);
                    Trial trial = ofLength(taps);
                    trials.put(db, trial);
                    double stopbandDb = misses(trial).isEmpty() ? Vectors.db(trial.figures.stopbandPeak()) : 0;
                    return qmf ? 1.6 * (stopbandDb + 57) : 2.5 * (stopbandDb + 20);
                },
                0,
                0,
                qmf ? 54 : 30);
        return Objects.requireNonNull(trials.get(easeDb));
    }

    private String remedy(Trial trial) {
        List<String> ways = new ArrayList<>(List.of("relax that limit"));
        boolean weak = trial.figures.stopbandPeak() > request.peakLimit();
        if (request.length != null && request.length + 2 <= longest && (weak || !type.isAllpass())) {
            ways.add("allow more taps with --length");
        }
        if (request.delay != null
                && (type != PairKind.ORTHOGONAL || request.length == null)
                && (request.length == null || !type.isOptimized() || request.delay + 2 < request.length)) {
            ways.add("allow more --delay");
        }
        if (edge < PairRequest.WIDEST_EDGE) {
            ways.add(widen);
        }
        if (weak && !type.isAllpass() && request.length == null && request.delay == null) {
            ways.add("use --type allpass-perfect");
        }
        return String.join(", or ", ways);
    }

    private PairLimits limits(int taps) {
        return request.limits(taps, ease, slack);
    }

    private List<String> misses(Trial trial) {
        return trial.figures.misses(limits(trial.length));
    }

    private Trial measured(TwoChannelBank bank, int taps) {
        return new Trial(bank, taps, PairFigures.of(bank, edges));
    }

    private Trial ofLength(int taps) {
        if (type == PairKind.ORTHOGONAL) {
            return orthogonal(taps);
        }
        return measured(
                type == PairKind.LIFTING ? lifted(taps) : type.isAllpass() ? allpass(taps) : optimized(taps), taps);
    }

    private TwoChannelBank optimized(int taps) {
        return new OptimalPair(request.shape(taps), edges, limits(taps), request.goal()).design();
    }

    /** The exact bank is the best of its kind, and stands against whatever the optimiser makes of more freedom or another limit. */
    private Trial orthogonal(int taps) {
        Trial exact = measured(OrthogonalPair.design(taps, edge, request.goal()), taps);
        PairLimits others = limits(taps).withPeak(FREE);
        boolean sound = exact.figures.misses(others).isEmpty();
        if (taps > LONGEST_INEXACT || (sound && (others.distortion() == 0 || exact.figures.stopbandPeak() < 1e-7))) {
            return exact;
        }
        Trial rival = measured(optimized(taps), taps);
        boolean better = rival.figures.cost(request.goal()) < exact.figures.cost(request.goal());
        return rival.figures.misses(others).isEmpty() && (better || !sound) ? rival : exact;
    }

    private TwoChannelBank lifted(int taps) {
        LiftingSteps steps = Objects.requireNonNullElse(request.steps, LiftingSteps.ALLPASS_FIR);
        if (request.delay == null) {
            return steps.ofLength(taps, edge);
        }
        return request.length == null
                ? steps.ofDelay(request.delay, edge)
                : LiftedPair.lowDelayFir(taps / 2, request.delay, edge);
    }

    private TwoChannelBank allpass(int taps) {
        double[][] sections = HalfBand.sections(taps - 1, edge);
        Integer delay = request.delay;
        double distortion = limits(taps).distortion();
        if (type == PairKind.ALLPASS_EQUALIZED) {
            Options.refuseIf(
                    delay != null && delay < taps - 1 && request.length != null,
                    "the delay must be at least the pair's own order, " + (taps - 1));
            return delay == null
                    ? PhaseEqualizer.design(sections, distortion, PhaseEqualizer.HIGHEST_ORDER)
                    : PhaseEqualizer.design(sections, 0, (delay + 1 - taps) / 2);
        }
        return type == PairKind.ALLPASS
                ? TwoChannelBank.allpass(sections[0], sections[1])
                : delay == null
                        ? HalfBand.perfect(sections, distortion, PairRequest.LONGEST_LOOK_AHEAD)
                        : TwoChannelBank.allpassPerfect(sections[0], sections[1], delay);
    }

    private Trial shortest() {
        Integer delay = request.delay;
        int least = delay != null && type.isOptimized() ? delay + 1 : 4;
        // With the delay fixed, taps soon stop helping.
        int most = delay == null || type == PairKind.ALLPASS_PERFECT
                ? longest
                : Math.min(longest, (type.isOptimized() ? 6 : 1) * (delay + 1));
        double db = -Vectors.db(request.peakLimit());
        return new LengthSearch(least, most, 2, db, 0)
                .run(type.isOptimized() ? 0.08 * db / (edge - 0.5) : 8, this::ofLength, trial -> {
                    double over = db + Vectors.db(trial.figures.stopbandPeak());
                    // An allpass pair's distortion is a matter of its delay, which more sections only make worse.
                    return type.isAllpass() || misses(trial).isEmpty() ? over : Math.max(over, 0.1);
                });
    }
}
