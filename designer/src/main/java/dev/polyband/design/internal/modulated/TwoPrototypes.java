package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.FilterTerm;
import dev.polyband.design.internal.optimize.GainLimit;
import dev.polyband.design.internal.optimize.Newton;
import dev.polyband.design.internal.optimize.ResidualTerm;
import dev.polyband.design.internal.optimize.Residuals;
import dev.polyband.design.internal.optimize.Symmetry;
import dev.polyband.modulated.ModulatedBank;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A cosine bank with the analysis prototype {@code h} and the synthesis prototype {@code f}.
 *
 * <p>An impulse that meets the taps {@code h[n]}, {@code n ≡ r mod M}, comes out as two series. One is {@code
 * 2M(−1)^j·Σh[n]·f[m]} over {@code n + m = K + 2Mj}, and should be a delay. The other is {@code −2M(−1)^i·Σh[n]·f[m]} over
 * {@code n − m = M(2i + 1)}; it cancels by itself only where {@code f = h}. Every {@code T_l} is a mean over {@code r} of the
 * two, so holding each within half a limit holds the distortion and the aliasing within it.
 */
public final class TwoPrototypes implements Residuals {
    private static final int MOST_DIRECT_UNKNOWNS = 320;
    private static final int MODEL_BANDS = 12;

    /** Either prototype could otherwise swell where the other sags. */
    private static final Limits SHAPE_LIMITS = new Limits(Limits.FREE, Limits.FREE, Limits.FREE, 0.3, 0.5);

    private final int bands;
    private final int delay;
    private final Symmetry analysis;
    private final Symmetry synthesis;
    private final double limit;

    /** Takes one product of two taps, by their unknowns. */
    @FunctionalInterface
    private interface Product {
        void accept(int first, int second, double factor);
    }

    private TwoPrototypes(int bands, int length, int synthesisLength, int delay, double limit) {
        this.bands = bands;
        this.delay = delay;
        this.limit = limit;
        boolean symmetric = allowsSymmetry(bands, length, synthesisLength) && 2 * delay + 2 == length + synthesisLength;
        analysis = new Symmetry(length, symmetric);
        synthesis = new Symmetry(synthesisLength, symmetric);
    }

    /** The aliasing of neighbouring bands cancels only if the prototypes' centres are a multiple of {@code 2M} apart. */
    public static boolean allowsSymmetry(int bands, int length, int synthesisLength) {
        return (length - synthesisLength) % (4 * bands) == 0;
    }

    /** Minimises the product of the stopbands' energies. The bank may miss the problem's limits on distortion and aliasing. */
    public static ModulatedBank design(Problem problem, int synthesisLength) {
        Shape shape = problem.shape();
        double limit = Math.min(problem.limits().distortion(), problem.limits().alias());
        TwoPrototypes wanted = new TwoPrototypes(shape.bands(), shape.length(), synthesisLength, shape.delay(), limit);
        TwoPrototypes model = wanted.model();
        Problem small = problem.withShape(model.side(0));
        double[] start = IntStream.range(0, 2)
                .mapToObj(side -> Arrays.copyOf(
                        OptimalPrototype.start(model.side(side), small.edge()),
                        model.symmetry(side).free()))
                .flatMapToDouble(Arrays::stream)
                .toArray();
        FilterTerm first = model.term(0, small);
        FilterTerm second = model.term(1, small);
        Newton newton = new Newton(start, List.of(new ResidualTerm(model), first, second));
        double[] x = newton.reachLimits(1e-3, taps -> 0) ? newton.descend(gap -> gap < 0.02) : newton.taps();
        double[] h = first.taps(x);
        double[] f = second.taps(x);
        double balance = Math.sqrt(Vectors.sum(f) / Vectors.sum(h));
        return ModulatedBank.cosine(
                shape.bands(),
                Stretch.resampled(Vectors.scaled(h, balance), model.side(0), wanted.side(0)),
                Stretch.resampled(Vectors.scaled(f, 1 / balance), model.side(1), wanted.side(1)),
                shape.delay());
    }

    private FilterTerm term(int side, Problem problem) {
        List<GainLimit> gains = GainLimits.of(side(side), SHAPE_LIMITS, problem.edge());
        return new FilterTerm(symmetry(side), side * analysis.free(), problem.stopbands(), gains);
    }

    private Symmetry symmetry(int side) {
        return side == 0 ? analysis : synthesis;
    }

    /** Returns one prototype's shape, whose delay is twice its own. */
    private Shape side(int side) {
        int length = symmetry(side).length();
        return new Shape(bands, 1, length, analysis.symmetric() ? length - 1 : delay);
    }

    /** Returns the task to optimise: this one if that is affordable, otherwise a small one in proportion. */
    private TwoPrototypes model() {
        if (bands <= MODEL_BANDS || analysis.free() + synthesis.free() <= MOST_DIRECT_UNKNOWNS) {
            return this;
        }
        IntUnaryOperator scaled = size -> 2 * (int) Math.round(0.5 * size * MODEL_BANDS / bands);
        int length = scaled.applyAsInt(analysis.length());
        int other = scaled.applyAsInt(synthesis.length());
        int lag = analysis.symmetric()
                ? (length + other) / 2 - 1
                : Math.min(Math.min(length, other), scaled.applyAsInt(delay + 1)) - 1;
        return new TwoPrototypes(MODEL_BANDS, length, other, lag, 0.8 * limit);
    }

    /** Sequence {@code r} is the first series of that phase, and sequence {@code M + r} the second. */
    private void products(int sequence, int index, Product each) {
        int phase = sequence % bands;
        int centre = delay / (2 * bands);
        int lag = sequence < bands ? delay + 2 * bands * (index - centre) : 2 * phase + bands * (2 * index + 1);
        for (int n = phase; n < analysis.length() && n <= lag; n += bands) {
            int m = lag - n;
            if (m < synthesis.length()) {
                int turns = sequence < bands ? index - centre : Math.floorDiv(n - m, 2 * bands);
                each.accept(
                        analysis.source(n),
                        analysis.free() + synthesis.source(m),
                        turns % 2 == 0 ? 2 * bands : -2 * bands);
            }
        }
    }

    @Override
    public double[] limits() {
        return Vectors.of(2 * bands, sequence -> limit / 2);
    }

    @Override
    public Symmetry shape() {
        return new Symmetry((analysis.length() + synthesis.length() - 2) / (2 * bands) + 1, /* symmetric= */ false);
    }

    @Override
    public double[][] values(double[] x) {
        double[][] values = quadratic(x);
        for (int phase = 0; phase < bands; phase++) {
            values[phase][delay / (2 * bands)] -= 1;
        }
        return values;
    }

    @Override
    public double[][] quadratic(double[] x) {
        double[][] values = new double[2 * bands][shape().length()];
        for (int sequence = 0; sequence < values.length; sequence++) {
            double[] series = values[sequence];
            for (int index = 0; index < series.length; index++) {
                int at = index;
                products(sequence, at, (first, second, factor) -> series[at] += factor * x[first] * x[second]);
            }
        }
        return values;
    }

    @Override
    public double[] gradient(double[] x, int sequence, int index) {
        double[] gradient = new double[x.length];
        products(sequence, index, (first, second, factor) -> {
            gradient[first] += factor * x[second];
            gradient[second] += factor * x[first];
        });
        return gradient;
    }
}
