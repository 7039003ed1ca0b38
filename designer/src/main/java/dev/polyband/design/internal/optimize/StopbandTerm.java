package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import java.util.List;

/** The objective: the logarithm of the stopband's energy, or of its squared peak, relative to the gain at 0. */
final class StopbandTerm implements Term {
    private enum Mode {
        ENERGY,
        PEAK,
        CAPPED_ENERGY
    }

    /** A floor near −155 dB. The Hessian's rounding errors lie just below it, and float audio far above. */
    private static final double RIDGE = 1e-14;

    private final Stopband stopband;
    private final ModulusBarrier barrier;
    private final double[] energyToeplitz;
    private final double[] ones;
    private Mode mode = Mode.ENERGY;
    private double cap;
    private double mu;

    StopbandTerm(Stopband stopband, int length) {
        this.stopband = stopband;
        barrier = new ModulusBarrier(stopband.grid, stopband.peakWeights);
        energyToeplitz = stopband.grid.cosineSums(stopband.energyWeights, length);
        energyToeplitz[0] += RIDGE;
        ones = Vectors.of(length, n -> 1);
    }

    void minimizePeak() {
        mode = Mode.PEAK;
    }

    /** Returns to the energy, with the relative peak kept under a cap that the present taps meet. */
    void minimizeEnergyUnder(double cap) {
        mode = Mode.CAPPED_ENERGY;
        this.cap = cap;
    }

    @Override
    public void bar(double mu, double gap) {
        this.mu = mu;
    }

    @Override
    public int barrierCount() {
        return mode == Mode.ENERGY ? 0 : barrier.count();
    }

    double peak(double[] taps) {
        return barrier.peak(stopband.grid.response(taps));
    }

    double energy(double[] taps) {
        return energy(taps, stopband.grid.response(taps));
    }

    /** From the response, since the quadratic form would cancel to noise. */
    private double energy(double[] taps, double[] response) {
        double sum = RIDGE * Vectors.dot(taps, taps);
        for (int p = 0; p < stopband.energyWeights.length; p++) {
            sum += stopband.energyWeights[p] * Fourier.power(response, p);
        }
        return sum;
    }

    @Override
    public double value(double[] taps, double bound) {
        double gain = Vectors.sum(taps);
        if (!(gain > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        double[] response = stopband.grid.response(taps);
        double objective = Math.log((mode == Mode.PEAK ? bound * bound : energy(taps, response)) / (gain * gain));
        return mode == Mode.ENERGY
                ? objective
                : objective + mu * barrier.value(response, mode == Mode.PEAK ? bound : cap * gain);
    }

    @Override
    public void linearize(double[] taps, double bound, Model model) {
        double gain = Vectors.sum(taps);
        double[] response = stopband.grid.response(taps);
        model.addGradient(-2 / gain, ones);
        if (mode == Mode.PEAK) {
            addFreeBound(addBarrier(response, bound, model), model);
            return;
        }

        double factor = 2 / energy(taps, response);
        double[] weighted = Vectors.of(response.length, i -> stopband.energyWeights[i / 2] * response[i]);
        model.addGradient(factor, stopband.grid.adjoint(weighted, taps.length));
        model.addGradient(factor * RIDGE, taps);
        model.hessian.addStructured(
                model.symmetry, Vectors.scaled(energyToeplitz, factor), new double[2 * taps.length]);
        if (mode == Mode.CAPPED_ENERGY) {
            addTiedBound(addBarrier(response, cap * gain, model), gain, model);
        }
    }

    private ModulusBarrier.Derivatives addBarrier(double[] response, double bound, Model model) {
        ModulusBarrier.Derivatives d = barrier.derivatives(response, bound, mu, ones.length);
        model.addGradient(1, d.gradient);
        model.hessian.addStructured(model.symmetry, d.toeplitz, d.hankel);
        return d;
    }

    private static void addFreeBound(ModulusBarrier.Derivatives d, Model model) {
        int last = model.boundIndex();
        model.gradient[last] += 2 + d.boundGradient;
        model.hessian.add(last, last, d.boundCurvature);
        double[] mixed = model.symmetry.gather(d.mixed);
        for (int a = 0; a < last; a++) {
            model.hessian.add(last, a, mixed[a]);
        }
    }

    /** The bound moves with the gain, so its derivatives pass on to the taps. */
    private void addTiedBound(ModulusBarrier.Derivatives d, double gain, Model model) {
        double[] relative = Vectors.scaled(model.symmetry.gather(ones), 1 / gain);
        Vectors.addScaled(model.gradient, d.boundGradient, relative);
        double[] mixed = model.symmetry.gather(d.mixed);
        Vectors.addScaled(mixed, d.boundCurvature / 2, relative);
        model.hessian.addProducts(List.of(mixed, relative), List.of(relative, mixed));
    }
}
