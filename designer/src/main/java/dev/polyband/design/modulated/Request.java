package dev.polyband.design.modulated;

import dev.polyband.design.Objective;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.Limits;
import dev.polyband.design.internal.modulated.Problem;
import dev.polyband.design.internal.modulated.Shape;
import dev.polyband.design.internal.modulated.Solver;
import dev.polyband.design.internal.modulated.Spacing;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.design.internal.optimize.Stopband;
import dev.polyband.reports.internal.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The options as the user gave them, and the defaults that turn them into a {@link Problem}. */
final class Request {
    private static final double FREE = Double.POSITIVE_INFINITY;
    /** Keeps the round trip of a default design above 60 dB. */
    private static final double LOOSEST_DEFAULT = 5e-4;
    /** Float audio cannot show less. */
    private static final double TIGHTEST_DEFAULT = 1e-7;

    final int bands;
    private final int oversampling;
    private final Spacing spacing;
    final NavigableMap<Double, Double> stopbands = new TreeMap<>();

    @Nullable
    Integer length;

    @Nullable
    Integer delay;

    @Nullable
    Double edge;

    @Nullable
    Double attenuationDb;

    Solver method = Solver.OPTIMAL;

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

    boolean perfect;

    Request(Spacing spacing) {
        this.spacing = spacing;
        bands = spacing.bands();
        oversampling = spacing.oversampling();
    }

    void check() {
        if (delay != null) {
            Options.countWithin("the delay of " + bands + " bands", delay, bands - 1, longest() - 1);
        }
        if (length != null) {
            Options.countWithin("the length of " + bands + " bands", length, 2 * bands, longest());
            Options.refuseIf(delay != null && delay >= length, "the delay must be less than the length, " + length);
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
                method != Solver.OPTIMAL && delay != null && (length == null || delay != length - 1),
                "the " + Options.word(method) + " method gives linear phase only; set the length, not the delay");
        Options.refuseIf(
                method == Solver.NGUYEN && isPositive(maxDistortion),
                "the nguyen method leaves no distortion; use the optimal method to allow some");
        Options.refuseIf(
                method == Solver.EIGENFILTER && (perfect || objective != null || edge != null || !stopbands.isEmpty()),
                "the eigenfilter method has a fixed target, so it takes no edge, objective or exact reconstruction");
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
        return length == null && peakLimit() < FREE;
    }

    double peakLimit() {
        return Math.min(orFree(maxPeak), attenuationDb == null ? FREE : Vectors.fromDb(-attenuationDb));
    }

    Problem problem() {
        if (length != null) {
            return problem(length);
        }
        // Past twice the delay, more taps mostly add overshoot.
        return problem(delay == null ? usualLength() : Math.max(shortest(), Math.min(usualLength(), 2 * (delay + 1))));
    }

    Problem problem(int taps) {
        Shape shape = new Shape(spacing, taps, delay == null ? taps - 1 : delay);
        double distortion = orFree(maxDistortion);
        double alias = orFree(maxAlias);
        if (perfect || method == Solver.NGUYEN) {
            distortion = 0;
            alias = perfect ? 0 : alias;
        } else if (method == Solver.OPTIMAL && maxDistortion == null) {
            distortion = defaultDistortion(shape);
            alias = maxAlias == null ? distortion / 5 : alias;
        }
        Limits limits = Limits.NONE
                .withDistortion(distortion)
                .withAlias(alias)
                .withPeak(peakLimit())
                .withOvershootDb(overshootDb(shape))
                .withTiltDb(orFree(maxTiltDb));
        return new Problem(shape, sections(), limits, goal());
    }

    /** Bands that swell beside their centre are the price of a coding bank's low delay, but would spoil effects. */
    private double overshootDb(Shape shape) {
        return maxOvershootDb == null && oversampling > 1 && !shape.linearPhase() ? 0.5 : orFree(maxOvershootDb);
    }

    /** Keeps the errors in step with the stopband: with the one asked for, or with the one that the delay affords. */
    private double defaultDistortion(Shape shape) {
        double level = peakLimit() < FREE ? peakLimit() : Math.pow(10, -1 - 4.0 * (shape.delay() + 1) / usualLength());
        return Math.max(TIGHTEST_DEFAULT, Math.min(LOOSEST_DEFAULT, level));
    }

    private Goal goal() {
        boolean plain = method == Solver.OPTIMAL && !perfect && maxDistortion == null && maxAlias == null;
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
            all.put(method == Solver.EIGENFILTER ? 1.0 / bands : spacing.usualEdge(), 1.0);
        }
        return all.entrySet().stream()
                .map(section -> new Stopband.Section(section.getKey(), section.getValue()))
                .toList();
    }

    /** Says what to relax. */
    String remedy() {
        List<String> ways = new ArrayList<>(List.of("relax that limit"));
        if (length != null) {
            ways.add(
                    peakLimit() < FREE ? "allow more taps (leave the length out to find how many)" : "allow more taps");
        }
        if (delay != null) {
            ways.add("allow more delay");
        }
        if (method == Solver.EIGENFILTER) {
            ways.add("use the optimal method");
        } else {
            ways.add(perfect ? "give up exact reconstruction" : "allow more distortion and aliasing");
            ways.add("raise the edge");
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
