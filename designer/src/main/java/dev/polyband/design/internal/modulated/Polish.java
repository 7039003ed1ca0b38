package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Projection;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Brings reconstruction errors that are slightly too large within their limits, with the least change of the taps. This
 * makes limits of zero exact, and takes back what stretching added.
 *
 * <p>It is cheap at any size, since the products {@code p[r]} of {@link Transfer} involve only two phases of the taps.
 */
final class Polish {
    private static final double SAFETY = 0.9995;

    private Polish() {}

    /** {@code figures} are those of {@code taps}. */
    static double[] apply(Problem problem, double[] taps, PrototypeFigures figures) {
        Transfer transfer = new Transfer(problem.shape());

        double distortionShare = share(figures.distortion(), problem.limits().distortion());
        double aliasShare = share(figures.alias(), problem.limits().alias());
        double[] polished = taps;
        if (aliasShare < 1) {
            polished = shrinkBoth(transfer, taps, distortionShare, aliasShare);
        } else if (distortionShare < 1) {
            polished = shrinkDistortion(transfer, taps, distortionShare);
            aliasShare =
                    share(problem.measure(polished).alias(), problem.limits().alias());
            polished = aliasShare < 1 ? shrinkBoth(transfer, polished, 1, aliasShare) : polished;
        }
        return problem.shape().symmetry().expand(polished);
    }

    /** Returns the share of an error that may stay. */
    private static double share(double error, double limit) {
        return limit > 0 && error <= limit ? 1 : limit == 0 ? 0 : SAFETY * limit / error;
    }

    private static double[] shrinkDistortion(Transfer transfer, double[] taps, double share) {
        double[] allowed = Vectors.scaled(transfer.errors(taps, 1)[0], share);
        return Projection.solve(taps, h -> Vectors.minus(transfer.errors(h, 1)[0], allowed), h -> {
            double[][] jacobian = new double[transfer.terms][];
            Arrays.setAll(jacobian, term -> transfer.gradient(h, 0, term));
            return jacobian;
        });
    }

    /** The mean of {@code p[r]} over the phases is the distortion, and the departures from that mean the aliasing. */
    private static double[] shrinkBoth(Transfer transfer, double[] taps, double distortionShare, double aliasShare) {
        int phases = transfer.shape.decimation();
        double[] distortion = transfer.errors(taps, 1)[0];

        // Near the ends of the taps some phases have no product, and cannot be given a share of the mean.
        boolean[] inEveryPhase = new boolean[transfer.terms];
        for (int term = 0; term < inEveryPhase.length; term++) {
            int lag = transfer.lag(term);
            inEveryPhase[term] = Math.min(lag, 2 * taps.length - 2 - lag) >= phases - 1;
        }
        boolean exact = distortionShare == 0 && aliasShare == 0;
        double[] result = taps.clone();
        for (int phase = 0; phase < phases; phase++) {
            int partner = Math.floorMod(transfer.shape.delay() - phase, phases);
            if (exact && phase == partner && phases == transfer.shape.bands()) {
                transfer.shape.fixedTaps().forEach((tap, value) -> result[tap] = value);
            } else if (phase <= partner) {
                double[] now = transfer.products(taps, phase);
                double[] wanted = Vectors.of(now.length, term -> {
                    double ideal = term == transfer.center ? 1.0 / phases : 0;
                    double mean = distortion[term] / phases;
                    return ideal
                            + (inEveryPhase[term]
                                    ? distortionShare * mean + aliasShare * (now[term] - ideal - mean)
                                    : Math.min(distortionShare, aliasShare) * (now[term] - ideal));
                });
                project(transfer, result, phase, partner, wanted);
            }
        }
        return result;
    }

    /** Changes the taps of two phases, in place, so that their products are the wanted ones. */
    private static void project(Transfer transfer, double[] taps, int phase, int partner, double[] wanted) {
        int phases = transfer.shape.decimation();
        int[] places = IntStream.of(phase, partner)
                .distinct()
                .flatMap(first -> IntStream.iterate(first, n -> n < taps.length, n -> n + phases))
                .toArray();
        Consumer<double[]> put = values -> {
            for (int i = 0; i < places.length; i++) {
                taps[places[i]] = values[i];
            }
        };
        double paired = phase == partner ? 2 : 1;
        double[] solution = Projection.solve(
                Vectors.of(places.length, i -> taps[places[i]]),
                values -> {
                    put.accept(values);
                    return Vectors.minus(transfer.products(taps, phase), wanted);
                },
                values -> {
                    put.accept(values);
                    double[][] jacobian = new double[transfer.terms][];
                    Arrays.setAll(
                            jacobian,
                            term -> Vectors.of(places.length, i -> {
                                int other = transfer.lag(term) - places[i];
                                return other >= 0 && other < taps.length
                                        ? paired * transfer.factor(term) * taps[other]
                                        : 0;
                            }));
                    return jacobian;
                });
        put.accept(solution);
    }
}
