package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.FrequencyGrid;
import dev.polyband.design.internal.optimize.SymmetricMatrix;
import dev.polyband.design.internal.optimize.Symmetry;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * The eigenfilter method of Argenti and Del Re, "Eigenfilter design of real and complex coefficient prototypes for
 * uniform and nonuniform filter banks".
 *
 * <p>The weighted error against a power-complementary target, scaled by the filter's own gain at 0, is a quadratic form
 * in the taps, and its least eigenvector is the prototype. Each round multiplies the weights by the error's envelope.
 */
public final class Eigenfilter {
    private static final int ROUNDS = 20;
    // As printed, the reweighting stalls near −70 dB: the stopband needs a head start, and a greater say in each round.
    private static final double FIRST_STOPBAND_WEIGHT = 1e4;
    private static final double STOPBAND_EMPHASIS = 215;

    private final Shape shape;
    private final Symmetry symmetry;
    private final FrequencyGrid grid;
    /** The bin at π/M. */
    private final int edge;

    private final double[] target;
    private final double[] weights;

    private Eigenfilter(Shape shape) {
        this.shape = shape;
        symmetry = shape.symmetry();
        grid = new FrequencyGrid(Fourier.sizeFor(2 * shape.bands(), 32 * shape.length()));
        edge = (grid.bins() - 1) / shape.bands();
        target = Vectors.of(grid.bins(), bin -> bin < edge ? Math.cos(Math.PI / 2 * ramp((double) bin / edge)) : 0);
        weights = Vectors.of(grid.bins(), bin -> bin < edge ? 1 : FIRST_STOPBAND_WEIGHT);
    }

    /** Returns a linear-phase prototype with its stopband from π/M. */
    public static double[] design(Shape shape, Consumer<String> progress) {
        Shape model = Stretch.modelFor(shape, 1.0 / shape.bands());
        return new Transfer(shape).normalized(Stretch.apply(new Eigenfilter(model).iterate(progress), model, shape));
    }

    /** The paper's polynomial of order nine, which rises from 0 to 1 with four vanishing derivatives at each end. */
    private static double ramp(double x) {
        return Math.pow(x, 5) * (126 + x * (-420 + x * (540 + x * (-315 + x * 70))));
    }

    /** Progress is not steady, so the best round wins. */
    private double[] iterate(Consumer<String> progress) {
        double[] best = {};
        double leastError = Double.POSITIVE_INFINITY;
        for (int round = 0; round <= ROUNDS; round++) {
            double[] taps = leastEigenvector();
            double[] response = grid.response(Vectors.scaled(taps, 1 / Vectors.sum(taps)));
            double[] transition = envelope(Vectors.of(
                    edge, bin -> Math.abs(Fourier.power(response, bin) + Fourier.power(response, edge - bin) - 1)));
            double[] stopband = envelope(Vectors.of(
                    grid.bins() - edge, bin -> STOPBAND_EMPHASIS * Math.sqrt(Fourier.power(response, edge + bin))));
            // Late rounds level the stopband by growing spikes at the ends, which alias.
            double alias = PrototypeFigures.of(shape, new Transfer(shape).normalized(taps), 1.0 / shape.bands())
                    .alias();
            double error = Math.max(
                    Vectors.maxAbs(transition), Math.max(Vectors.maxAbs(stopband), STOPBAND_EMPHASIS * alias / 2));
            if (round == 0 || error < leastError) {
                leastError = error;
                best = taps;
            }
            Arrays.setAll(weights, bin -> weights[bin] * (bin < edge ? transition[bin] : stopband[bin - edge]));
            double largest = Vectors.maxAbs(weights);
            Arrays.setAll(weights, bin -> weights[bin] / largest);
            progress.accept(shape.length() + " taps, reweighting: round " + round + " of " + ROUNDS);
        }
        return best;
    }

    /** The form is {@code Σ weight·(H(ω) − target·H(0))²}. */
    private double[] leastEigenvector() {
        int length = shape.length();
        SymmetricMatrix form = new SymmetricMatrix(symmetry.free());
        form.addStructured(symmetry, grid.cosineSums(weights, length), new double[2 * length]);
        double[] delayed = new double[2 * grid.bins()];
        double targetEnergy = 0;
        for (int bin = 0; bin < edge; bin++) {
            double phase = grid.omega(bin) * shape.delay() / 2;
            delayed[2 * bin] = -weights[bin] * target[bin] * Math.cos(phase);
            delayed[2 * bin + 1] = weights[bin] * target[bin] * Math.sin(phase);
            targetEnergy += weights[bin] * target[bin] * target[bin];
        }
        double[] gain = symmetry.gather(Vectors.of(length, n -> 1));
        double[] cross = symmetry.gather(grid.adjoint(delayed, length));
        Vectors.addScaled(cross, targetEnergy / 2, gain);
        form.addProducts(List.of(cross, gain), List.of(gain, cross));

        return form.leastEigenvector(symmetry);
    }

    /** Joins the local maxima by straight lines, and stays level outside them. */
    private static double[] envelope(double[] error) {
        double[] envelope = new double[error.length];
        int previous = -1;
        for (int i = 0; i < error.length; i++) {
            if (error[i] >= error[Math.max(0, i - 1)] && error[i] >= error[Math.min(error.length - 1, i + 1)]) {
                double from = error[previous < 0 ? i : previous];
                for (int j = previous + 1; j <= i; j++) {
                    envelope[j] = from + (error[i] - from) * (j - previous) / (i - previous);
                }
                previous = i;
            }
        }
        Arrays.fill(envelope, previous, error.length, error[previous]);
        return envelope;
    }
}
