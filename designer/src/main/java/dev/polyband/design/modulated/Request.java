package dev.polyband.design.modulated;

import dev.polyband.design.Objective;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.Limits;
import dev.polyband.design.internal.modulated.Problem;
import dev.polyband.design.internal.modulated.Shape;
import dev.polyband.design.internal.modulated.TwoPrototypes;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.design.internal.optimize.Stopband;
import dev.polyband.reports.internal.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options as the user gave them, and the defaults that turn them into a {@link Problem}. */
final class Request {
    private static final double FREE = Double.POSITIVE_INFINITY;
    /** Keeps the round trip of a default design above 60 dB. */
    static final double LOOSEST_DEFAULT = 5e-4;
    /** Float audio cannot show less. */
    static final double TIGHTEST_DEFAULT = 1e-7;

    private static final int MOST_BANDS_FOR_TWO = 256;

    /** In bands. A stopband that starts further out is at the optimiser's floor, whatever the limit. */
    private static final double MOST_BALANCED_EDGE = 4;

    /** How far the limits that nobody gave have yielded to those that were given. */
    private enum Leeway {
        NONE,
        ANY_SHAPE,
        SOME_ERROR,
        MUCH_ERROR
    }

    final int bands;
    private final int oversampling;

    final NavigableMap<Double, Double> stopbands = new TreeMap<>();

    @Nullable
    Integer length;

    @Nullable
    Integer delay;

    @Nullable
    Double edge;

    @Nullable
    Double attenuationDb;

    PrototypeMethod method = PrototypeMethod.OPTIMAL;

    @Nullable
    Objective objective;

    @Nullable
    Double maxDistortion;

    @Nullable
    Double maxAlias;

    @Nullable
    Double maxPeak;

    @Nullable
    Double maxOvershootDb;

    @Nullable
    Double maxTiltDb;

    @Nullable
    Integer synthesisLength;

    boolean perfect;

    /** An MDFT bank has no band in which the prototype meets its mirror image, and so no tilt. */
    boolean forMdft;

    private Leeway leeway = Leeway.NONE;

    /** The default limit on distortion, once {@link DefaultDistortion} has found it. */
    @Nullable
    Double balancedDistortion;

    Request(int bands, int oversampling) {
        this.bands = Shape.checkedBands(bands);
        this.oversampling = oversampling;
    }

    void check() {
        if (length != null) {
            Options.countWithin("the length of " + bands + " bands", length, 2 * bands, longest());
        }
        if (synthesisLength != null) {
            checkTwoPrototypes(synthesisLength);
        } else if (delay != null) {
            String name = "the delay of " + bands + " bands" + (length == null ? "" : " and " + length + " taps");
            Options.countWithin(name, delay, bands - 1, length == null ? longest() - 1 : 2 * length - bands - 1);
        }
        double crossover = 0.5 / bands;
        for (Stopband.Section section : sections()) {
            Options.refuseIf(
                    !(section.edge() > crossover && section.edge() < 1),
                    "a stopband must start above the bands' crossover, " + Numbers.text(crossover)
                            + ", and below 1 (fractions of pi), not at " + Numbers.text(section.edge()));
        }
        Options.refuseIf(
                perfect && (isPositive(maxDistortion) || isPositive(maxAlias)),
                "exact reconstruction leaves no distortion or aliasing to limit; drop one or the other");
        Options.refuseIf(maxTiltDb != null && oversampling > 1, "an oversampled bank has no tilt to limit");
        Options.refuseIf(
                method != PrototypeMethod.OPTIMAL && delay != null && (length == null || delay != length - 1),
                "the " + Options.word(method) + " method gives linear phase only; set the length, not the delay");
        Options.refuseIf(
                method == PrototypeMethod.NGUYEN && isPositive(maxDistortion),
                "the nguyen method leaves no distortion; use the optimal method to allow some");
        Options.refuseIf(
                method == PrototypeMethod.EIGENFILTER
                        && (perfect || objective != null || edge != null || !stopbands.isEmpty()),
                "the eigenfilter method has a fixed target, so it takes no edge, objective or exact reconstruction");
    }

    private void checkTwoPrototypes(int other) {
        Options.refuseIf(
                oversampling > 1 || forMdft || bands > MOST_BANDS_FOR_TWO,
                "only a cosine bank of up to " + MOST_BANDS_FOR_TWO + " bands is designed with two prototypes");
        Options.countWithin("the synthesis length of " + bands + " bands", other, 2 * bands, longest());
        Options.refuseIf(
                perfect || orFree(maxDistortion) == 0 || orFree(maxAlias) == 0,
                "in an exact bank, one prototype follows from the other; drop the synthesis length, or allow some error");
        Options.refuseIf(
                method != PrototypeMethod.OPTIMAL
                        || (objective != null && objective != Objective.ENERGY)
                        || maxTiltDb != null
                        || maxOvershootDb != null,
                "two prototypes are designed for the least energy, so they take no method, objective, tilt or overshoot");
        int taps = Objects.requireNonNullElse(length, usualLength());
        if (delay != null && delay != fullDelay(taps)) {
            Options.countWithin("a lower delay of these two prototypes", delay, bands - 1, Math.min(taps, other) - 1);
        }
    }

    /** Returns the delay of linear phase, or where two prototypes cannot both have that, the shorter one's. */
    private int fullDelay(int taps) {
        int other = Objects.requireNonNullElse(synthesisLength, taps);
        return (TwoPrototypes.allowsSymmetry(bands, taps, other) ? (taps + other) / 2 : Math.min(taps, other)) - 1;
    }

    /** Tells whether the delay is past the prototype's order. The prototype is then that of a low delay, reversed in time. */
    boolean isReversed() {
        return synthesisLength == null && length != null && delay != null && delay >= length;
    }

    /** The optimiser's own limit; the engine runs longer prototypes. */
    int longest() {
        return Math.max(512, 64 * bands);
    }

    int shortest() {
        return Math.max(2 * bands, delay == null ? 0 : delay + 1);
    }

    /** Returns the length at which this kind of bank reaches about 100 dB on every figure. */
    int usualLength() {
        return bands * (oversampling == 1 ? 16 : oversampling == 2 ? 14 : 6);
    }

    boolean searchesLength() {
        return length == null && synthesisLength == null && peakLimit() < FREE;
    }

    /** Tells whether the default limit on distortion would otherwise follow the length, and could make a longer bank worse. */
    boolean balancesDistortion() {
        return length != null
                && length != usualLength()
                && 3 * length > usualLength()
                && 2 * length < 5 * usualLength()
                && (delay == null || delay == length - 1)
                && method == PrototypeMethod.OPTIMAL
                && !perfect
                && maxDistortion == null
                && synthesisLength == null
                && peakLimit() == FREE
                && sections().get(0).edge() * bands < MOST_BALANCED_EDGE;
    }

    double peakLimit() {
        return Math.min(orFree(maxPeak), attenuationDb == null ? FREE : Vectors.fromDb(-attenuationDb));
    }

    Problem problem() {
        if (length != null || synthesisLength != null) {
            return problem(Objects.requireNonNullElse(length, usualLength()));
        }
        // Past twice the delay, more taps mostly add overshoot.
        return problem(delay == null ? usualLength() : Math.max(shortest(), Math.min(usualLength(), 2 * (delay + 1))));
    }

    /** Returns the task at a length, and then its other forms, in which the default limits give way step by step. */
    Set<Problem> yielding(int taps) {
        Set<Problem> problems = new LinkedHashSet<>();
        // Two prototypes may part ways if they get much more room than they need, so they get it in small steps.
        double limit = problem(taps).limits().distortion();
        for (; synthesisLength != null && limit < LOOSEST_DEFAULT; limit *= 4) {
            balancedDistortion = limit;
            problems.add(problem(taps));
        }
        for (Leeway step : Leeway.values()) {
            leeway = step;
            problems.add(problem(taps));
        }
        leeway = Leeway.NONE;
        return problems;
    }

    Problem problem(int taps) {
        int full = fullDelay(taps);
        Shape shape =
                new Shape(bands, oversampling, taps, delay == null ? full : isReversed() ? 2 * full - delay : delay);
        double distortion = orFree(maxDistortion);
        double alias = orFree(maxAlias);
        if (perfect || method == PrototypeMethod.NGUYEN) {
            distortion = 0;
            alias = perfect ? 0 : alias;
        } else if (method == PrototypeMethod.OPTIMAL && maxDistortion == null) {
            distortion = defaultDistortion(shape);
            alias = maxAlias != null ? alias : synthesisLength == null ? distortion / 5 : distortion;
        }
        double overshootDb = maxOvershootDb == null && keepsShape(shape) ? 0.5 : orFree(maxOvershootDb);
        double tiltDb = maxTiltDb == null && keepsShape(shape) && oversampling == 1 && !forMdft ? 1 : orFree(maxTiltDb);
        return new Problem(shape, sections(), new Limits(distortion, alias, peakLimit(), overshootDb, tiltDb), goal());
    }

    /**
     * Tells whether the sine window is the answer. With {@code 2M} taps, the least stopband takes a step at each end, which leaks
     * into every distant band; so that is designed only for someone who says what the stopband is to be.
     */
    boolean wantsWindow() {
        return length != null
                && length == 2 * bands
                && (delay == null || delay == length - 1)
                && oversampling == 1
                && method == PrototypeMethod.OPTIMAL
                && stopbands.isEmpty()
                && Stream.of(objective, edge, attenuationDb, maxPeak, maxTiltDb, synthesisLength)
                        .allMatch(Objects::isNull);
    }

    /**
     * Tells whether a low delay's overshoot and tilt are limited by default. They would spoil effects, so an oversampled bank's
     * overshoot always is. Whoever sets a coding bank's errors is trading for stopband, and is only warned of them.
     */
    private boolean keepsShape(Shape shape) {
        return leeway == Leeway.NONE
                && !shape.linearPhase()
                && synthesisLength == null
                && (oversampling > 1 || !setsErrors());
    }

    private boolean setsErrors() {
        return perfect || maxDistortion != null || maxAlias != null;
    }

    /** Keeps the errors in step with the stopband: with the one asked for, or with the one that the delay affords. */
    private double defaultDistortion(Shape shape) {
        double level = peakLimit() < FREE ? peakLimit() : Math.pow(10, -1 - 4.0 * (shape.delay() + 1) / usualLength());
        return switch (leeway) {
            case NONE, ANY_SHAPE ->
                Objects.requireNonNullElse(
                        balancedDistortion, Math.max(TIGHTEST_DEFAULT, Math.min(LOOSEST_DEFAULT, level)));
            case SOME_ERROR -> LOOSEST_DEFAULT;
            case MUCH_ERROR -> 0.02;
        };
    }

    private Goal goal() {
        boolean plain = method == PrototypeMethod.OPTIMAL && !setsErrors();
        Objective usual = plain && peakLimit() == FREE ? Objective.BALANCED : Objective.ENERGY;
        return switch (objective == null ? usual : objective) {
            case ENERGY -> Goal.ENERGY;
            case PEAK -> Goal.PEAK;
            case BALANCED -> Goal.BALANCED;
        };
    }

    private List<Stopband.Section> sections() {
        NavigableMap<Double, Double> all = new TreeMap<>(stopbands);
        if (edge != null) {
            all.putIfAbsent(edge, 1.0);
        } else if (all.isEmpty()) {
            all.put(method == PrototypeMethod.EIGENFILTER ? 1.0 / bands : Shape.usualEdge(bands, oversampling), 1.0);
        }
        return all.entrySet().stream()
                .map(section -> new Stopband.Section(section.getKey(), section.getValue()))
                .toList();
    }

    /** Says what to relax. */
    String remedy() {
        List<String> ways = new ArrayList<>(List.of("relax that limit"));
        if (synthesisLength != null) {
            ways.add("allow more taps with --length and --synthesis-length");
        } else if (length != null && length < longest()) {
            ways.add("allow more taps with --length");
        }
        if (delay != null && !isReversed() && (length == null || delay < length - 1)) {
            ways.add("allow more --delay");
        }
        if (method == PrototypeMethod.EIGENFILTER) {
            ways.add("use --method optimal");
        } else {
            if (setsErrors() || method == PrototypeMethod.NGUYEN) {
                ways.add(
                        perfect
                                ? "give up --perfect"
                                : method == PrototypeMethod.NGUYEN
                                        ? "use --method optimal"
                                        : "allow more distortion and aliasing");
            }
            ways.add("widen the transition with a higher --edge");
        }
        return String.join(", or ", ways);
    }

    /** Returns the options under their names on the command line. The edge is always there: figures refer to it. */
    Map<String, String> options() {
        String weighted = sections().stream()
                .map(s -> Numbers.text(s.edge()) + ":" + Numbers.text(s.weight()))
                .collect(Collectors.joining(","));
        return new Options()
                .with("bands", bands)
                .with("oversampling", oversampling > 1 ? oversampling : null)
                .with("method", method)
                .with("length", length)
                .with("synthesis-length", synthesisLength)
                .with("delay", delay)
                .with("edge", sections().get(0).edge())
                .with("stopband", stopbands.isEmpty() ? null : weighted)
                .with("attenuation", attenuationDb)
                .with("minimize", objective)
                .with("max-distortion", maxDistortion)
                .with("max-alias", maxAlias)
                .with("max-peak", maxPeak)
                .with("max-overshoot", maxOvershootDb)
                .with("max-tilt", maxTiltDb)
                .with("perfect", perfect ? "true" : null)
                .table();
    }

    private static boolean isPositive(@Nullable Double limit) {
        return limit != null && limit > 0;
    }

    private static double orFree(@Nullable Double limit) {
        return limit == null ? FREE : limit;
    }
}
