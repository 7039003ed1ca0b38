package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;
import java.util.ArrayList;
import java.util.List;

/** Holds {@link GainLimit}s by a penalty on the excess. What excess remains is of the order of {@code σ²}. */
final class GainTerm implements Term {
    private static final double FINAL_SIGMA = 2e-3;

    private final List<GainLimit> limits;
    private double sigma = 0.1;

    GainTerm(List<GainLimit> limits) {
        this.limits = limits;
    }

    @Override
    public boolean tighten(double[] taps, double stopbandEnergy) {
        boolean loose = !limits.isEmpty() && sigma > FINAL_SIGMA;
        if (loose) {
            sigma /= 2;
        }
        return loose;
    }

    private static double excess(GainLimit limit, double gain) {
        return gain - Math.max(limit.least(), Math.min(limit.most(), gain));
    }

    @Override
    public double value(double[] taps, double bound) {
        double sum = 0;
        for (GainLimit limit : limits) {
            sum += Math.pow(excess(limit, limit.gain(taps)) / sigma, 2);
        }
        return sum;
    }

    @Override
    public void linearize(double[] taps, double bound, Model model) {
        List<double[]> rows = new ArrayList<>();
        for (GainLimit limit : limits) {
            double gain = limit.gain(taps);
            double excess = excess(limit, gain);
            if (excess != 0) {
                double sum = limit.reference(taps);
                double shift = limit.relative() ? gain : 0;
                double re = Vectors.dot(limit.real(), taps) / (gain * sum);
                double im = Vectors.dot(limit.imag(), taps) / (gain * sum);
                double scale = Math.sqrt(2) / sigma;
                double[] row = model.symmetry.gather(Vectors.of(
                        taps.length, n -> scale * (re * limit.real()[n] + im * limit.imag()[n] - shift) / sum));
                Vectors.addScaled(model.gradient, scale * excess, row);
                rows.add(row);
            }
        }
        model.hessian.addProducts(rows, rows);
    }
}
