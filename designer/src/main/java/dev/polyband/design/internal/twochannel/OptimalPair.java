package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.FilterFit;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.design.internal.optimize.Newton;
import dev.polyband.design.internal.optimize.ResidualTerm;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.tree.TwoChannelBank;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Saramäki and Bregović's general problem: the least of the two stopbands' larger, under limits on the distortion and the
 * passbands. Where the filters are independent it has many local optima, so several starts are tried.
 *
 * @param limits those of distortion and ripple steer the search
 * @param aim the energy or the peak
 */
public record OptimalPair(PairShape shape, PairEdges edges, PairLimits limits, Goal aim) {
    private static final double LARGEST_POLE = 0.95;

    /** Covers peaks between the points. */
    private static final double RIPPLE_MARGIN = 0.995;

    /** Where a filter starts from: its delay, and how far its cut-off is above the middle, in half transitions. */
    private record Start(double delay, double widening) {}

    /** Returns the best bank found, which may miss the limits. */
    public TwoChannelBank design() {
        return starts().parallelStream()
                .map(this::corrected)
                .min(Comparator.comparingDouble(this::score))
                .map(shape::bank)
                .orElseThrow();
    }

    private List<Start> starts() {
        double half = shape.delay / 2.0;
        if (shape.relation != PairShape.Relation.FREE) {
            return List.of(new Start(shape.relation == PairShape.Relation.SAME ? half : 0.6 * half, 0));
        }
        return shape.linearPhase
                ? DoubleStream.of(0, 0.05, 0.1, 0.2, 0.3, 0.5)
                        .mapToObj(widening -> new Start(half, widening))
                        .toList()
                : DoubleStream.of(0.97, 0.9, 0.8, 0.71)
                        .limit(shape.unknowns > 100 ? 2 : 4)
                        .mapToObj(share -> new Start(share * half, 0))
                        .toList();
    }

    /** A sharp peak between the points can pass the limit by a little, and is then allowed for. */
    private double[] corrected(Start start) {
        double[] x = descend(start);
        double excess = isStable(x) ? PairFigures.of(shape.bank(x), edges).ripple() / limits.ripple() : 0;
        return excess > 1 && excess < 1.2
                ? new OptimalPair(shape, edges, limits.withRipple(limits.ripple() / Math.pow(excess, 1.5)), aim)
                        .descend(start)
                : x;
    }

    private double[] descend(Start start) {
        if (shape.poles > 0) {
            // From a loose start, poles would move to where the errors of the numerators hardly count.
            PairShape fir = shape.withPoles(0);
            double[] exact = new OptimalPair(fir, edges, new PairLimits(0, 0.95 * limits.ripple(), limits.peak()), aim)
                    .descend(start);
            double[] x = new double[shape.unknowns];
            for (int filter = 0; filter < 2; filter++) {
                double[] taps = fir.numerator(exact, filter);
                System.arraycopy(taps, 0, x, shape.sources[filter][0], taps.length);
            }
            // The bank is exact and within its limits already, and must never let go of them.
            ResidualTerm errors = new ResidualTerm(new PairResiduals(shape, 0));
            double energy = 1e-4 * goal().largest(x);
            while (errors.tighten(x, energy)) {}
            return finish(x, errors, rippleTerm(), 0);
        }
        double[] x = new double[shape.unknowns];
        for (int filter = 0; filter < shape.filters(); filter++) {
            int[] sources = shape.sources[filter];
            double edge = edges.stop(filter);
            double centre = shape.linearPhase && shape.relation != PairShape.Relation.REVERSED
                    ? (sources.length - 1) / 2.0
                    : filter == 0 ? start.delay : shape.delay - start.delay;
            double offset = (filter == 0 ? 1 : -1) * start.widening;
            double[] taps = new FilterFit(
                            sources.length,
                            centre,
                            omega -> new double[] {
                                FilterFit.rollOff(0.5 + ((omega / Math.PI - 0.5) / (edge - 0.5) - offset) / 2), 0
                            },
                            omega -> omega > Math.PI * edge ? 30 : 1)
                    .leastSquares();
            for (int n = 0; n < taps.length; n++) {
                x[sources[n]] = taps[n];
            }
        }
        ResidualTerm errors = new ResidualTerm(new PairResiduals(shape, limits.distortion()));
        RippleTerm ripple = rippleTerm();
        NormTerm energy = energy(); // It steers until the limits are met, whatever the goal.
        Newton newton = new Newton(x, List.of(errors, ripple, energy));
        return newton.reachLimits(1e-4, energy::largest)
                ? finish(newton.taps(), errors, ripple, limits.distortion())
                : newton.taps();
    }

    private double[] finish(double[] start, ResidualTerm errors, RippleTerm ripple, double distortion) {
        double[] x = new Newton(start, List.of(errors, ripple, goal())).descend(gap -> false);
        return distortion > 0 ? x : new PairResiduals(shape, 0).exactNear(x);
    }

    /** Designs that miss a limit come last. */
    private double score(double[] x) {
        if (!isStable(x)) {
            return Double.POSITIVE_INFINITY;
        }
        PairFigures figures = PairFigures.of(shape.bank(x), edges);
        return goal().largest(x) + (figures.misses(limits.withPeak(1)).isEmpty() ? 0 : 1);
    }

    private boolean isStable(double[] x) {
        return IntStream.range(0, 2)
                .allMatch(filter -> Polynomials.hasRootsWithin(
                        shape.denominator(x, filter), LARGEST_POLE + (shape.poles == 0 ? 1 : 0)));
    }

    private NormTerm energy() {
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(nodes(), 0, Math.PI);
        return new NormTerm(
                new PairResponses(
                        shape,
                        filter -> Vectors.of(nodes(), i -> Math.PI - (1 - edges.stop(filter)) * rule.getPoint(i)),
                        filter -> Math.sqrt(1 - edges.stop(filter))),
                Vectors.of(nodes(), rule::getWeight),
                this::isStable);
    }

    private int nodes() {
        return 12
                + 12 * shape.poles
                + (int) (shape.longerLength() * Math.PI * (1 - Math.min(edges.stop(0), edges.stop(1))) / 2);
    }

    private NormTerm goal() {
        int count = 4 * nodes();
        // Ripples crowd together next to the edge.
        IntFunction<double[]> omegas = filter -> Vectors.of(
                count + 1, i -> Math.PI * (1 - (1 - edges.stop(filter)) * Math.cos(Math.PI / 2 * i / count)));
        return aim == Goal.ENERGY
                ? energy()
                : new NormTerm(new PairResponses(shape, omegas, filter -> 1), new double[] {1}, this::isStable);
    }

    private RippleTerm rippleTerm() {
        int inPassband = 7 * shape.longerLength() + 120 * shape.poles;
        double widest = Math.max(edges.stop(0) - edges.pass(0), edges.stop(1) - edges.pass(1));
        int inTransition =
                (int) Math.ceil(widest * (60 * shape.longerLength() + 600 * shape.poles)); // Its peaks are sharp.
        int count = Double.isFinite(limits.ripple()) ? inPassband + inTransition : 0;
        IntFunction<double[]> omegas = filter -> Vectors.of(
                count,
                i -> Math.PI
                        * (i <= inPassband
                                ? edges.pass(filter) * Math.sin(Math.PI / 2 * i / inPassband)
                                : edges.pass(filter)
                                        + (edges.stop(filter) - edges.pass(filter)) * (i - inPassband) / inTransition));
        return new RippleTerm(
                new PairResponses(shape, omegas, filter -> 1),
                i -> i % count <= inPassband,
                RIPPLE_MARGIN * limits.ripple());
    }
}
