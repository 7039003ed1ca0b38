package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Model;
import dev.polyband.design.internal.optimize.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The logarithm of the largest of some powers, smoothed as {@code log(Σ E^p)/p}. Each power {@code E} is a weighted sum
 * over a group of responses: a filter's stopband energy, or its square at one frequency.
 */
final class NormTerm implements Term {
    private static final double NEGLIGIBLE_SHARE = 1e-7;

    private final PairResponses responses;
    private final double[] weights;
    private final int groups;
    private final Predicate<double[]> allowed;

    private double exponent = 2;

    /** Each group is as long as {@code weights}. Unknowns that are not {@code allowed} cost infinitely much. */
    NormTerm(PairResponses responses, double[] weights, Predicate<double[]> allowed) {
        this.responses = responses;
        this.weights = weights;
        this.allowed = allowed;
        groups = responses.count() / weights.length;
    }

    @Override
    public void bar(double mu, double gap) {
        exponent = Math.min(512, 2 / gap);
    }

    /** Returns the largest power. */
    double largest(double[] unknowns) {
        return Vectors.maxAbs(powers(responses.values(unknowns)));
    }

    private double[] powers(double[] values) {
        double[] powers = Vectors.of(groups, g -> 1e-18);
        for (int i = 0; i < responses.count(); i++) {
            powers[i / weights.length] += weights[i % weights.length] * Fourier.power(values, i);
        }
        return powers;
    }

    private double[] terms(double[] powers) {
        double largest = Vectors.maxAbs(powers);
        return Vectors.of(groups, g -> Math.pow(powers[g] / largest, exponent));
    }

    @Override
    public double value(double[] unknowns, double bound) {
        if (!allowed.test(unknowns)) {
            return Double.POSITIVE_INFINITY;
        }
        double[] powers = powers(responses.values(unknowns));
        return Math.log(Vectors.maxAbs(powers)) + Math.log(Vectors.sum(terms(powers))) / exponent;
    }

    @Override
    public void linearize(double[] unknowns, double bound, Model model) {
        double[] values = responses.values(unknowns);
        double[] powers = powers(values);
        double[] shares = Vectors.scaled(terms(powers), 1 / Vectors.sum(terms(powers)));
        double largest = Vectors.maxAbs(powers);
        List<double[]> rows = new ArrayList<>();
        double[][] slopes = new double[groups][unknowns.length];
        double[] mean = new double[unknowns.length];
        for (int i = 0; i < responses.count(); i++) {
            int g = i / weights.length;
            double weight = 2 * weights[i % weights.length];
            // A little curvature everywhere keeps the valleys between the peaks from rising unchecked.
            double curvature = shares[g] / powers[g] + (i % 4 == 0 || groups <= 2 ? 0.01 / groups / largest : 0);
            if (curvature * largest > NEGLIGIBLE_SHARE || shares[g] > NEGLIGIBLE_SHARE) {
                double[][] parts = responses.gradients(unknowns, i);
                for (int part = 0; part < 2; part++) {
                    Vectors.addScaled(slopes[g], weight * values[2 * i + part] / powers[g], parts[part]);
                    rows.add(Vectors.scaled(parts[part], Math.sqrt(weight * curvature)));
                }
            }
        }
        for (int g = 0; g < groups; g++) {
            Vectors.addScaled(mean, shares[g], slopes[g]);
        }
        for (int g = 0; g < groups; g++) {
            if (shares[g] > NEGLIGIBLE_SHARE) {
                Vectors.addScaled(slopes[g], -1, mean);
                rows.add(Vectors.scaled(slopes[g], Math.sqrt(exponent * shares[g])));
            }
        }
        Vectors.addScaled(model.gradient, 1, mean);
        model.hessian.addProducts(rows, rows);
    }
}
