package dev.polyband.design.internal.nonuniform;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.SymmetricMatrix;
import dev.polyband.internal.math.Partition;
import dev.polyband.internal.math.Polynomials;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Lowers distortion, aliasing and stopbands together, by Gauss-Newton steps on all the filters at once.
 *
 * <p>Synthesis is the transpose of analysis, so the bank is exact when the functions that analysis correlates the input with
 * are orthonormal. The squared errors of their inner products sum to the round trip's noise power, and each depends on
 * just two bands.
 */
final class Refinement {
    /** Every bank gets these steps. One that still gains gets more, as far as its size allows. */
    private static final int LEAST_STEPS = 24;

    private static final int MOST_STEPS = 120;

    /** The search has settled once the merit has kept this share of itself for {@link #PATIENCE} steps. */
    private static final double SETTLED = 0.98;

    private static final int PATIENCE = 4;
    private static final int CORRECTIONS = 2;

    /** On the power that leaks into the stopbands, beside that of the noise. */
    private static final double STOPBAND_WEIGHT = 0.1;

    /** Multiplications a step. Larger banks keep their first fit. */
    private static final double MOST_WORK = 2e9;

    /** The stopband's weights rise wherever it is within this factor of its highest power. */
    private static final double PEAK_SHARE = 0.6;

    private static final int FIRST_REWEIGHTING = 8;
    private static final int LAST_REWEIGHTING = 16;

    private final Partition partition;
    private final List<Half[]> bands;
    private final int length;

    /** Where each band's unknowns start, and last their count. */
    private final int[] starts;

    /** The errors of each pair of bands at the last linearisation. */
    private final List<Pair> pairs = new ArrayList<>();

    /** Two bands' errors and their gradients, in the unknowns of those bands alone. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never leaves this class.
    private record Pair(int j, int k, int[] unknowns, List<double[]> rows, double[] errors) {}

    Refinement(Partition partition, List<Half[]> bands) {
        this.partition = partition;
        this.bands = bands;
        length = bands.get(0)[0].length;
        starts = new int[bands.size() + 1];
        for (int k = 0; k < bands.size(); k++) {
            starts[k + 1] = starts[k]
                    + Arrays.stream(bands.get(k))
                            .mapToInt(half -> half.free.length)
                            .sum();
        }
    }

    /** Returns about the greatest length at which a bank of these bands is refined. */
    int longestAffordable() {
        return (int) (0.99 * length * Math.cbrt(MOST_WORK / work()));
    }

    /** Changes the filters in place. */
    void run(Consumer<String> progress) {
        if (work() > MOST_WORK) {
            return;
        }
        double damping = 1e-9;
        double[] merits = new double[(int) Math.min(MOST_STEPS, LEAST_STEPS * Math.max(1, MOST_WORK / 2 / work()))];
        // The further steps lower the stopbands' energy, which may raise their peak, so the lowest peak among them is
        // kept.
        double[] best = unknowns();
        double lowestPeak = Double.POSITIVE_INFINITY;
        for (int step = 0; step < merits.length; step++) {
            if (step >= FIRST_REWEIGHTING && step < LAST_REWEIGHTING) {
                reweigh();
            }
            double[] gradient = new double[starts[bands.size()]];
            SymmetricMatrix hessian = new SymmetricMatrix(gradient.length);
            merits[step] = merit();
            if (step >= LEAST_STEPS && merits[step] > SETTLED * merits[step - PATIENCE]) {
                break;
            }
            linearize(gradient, hessian);
            for (int a = 0; a < gradient.length; a++) {
                hessian.add(a, a, damping);
            }
            double share = descend(gradient, hessian.factor().orElseThrow(), merits[step]);
            damping = share == 1 ? Math.max(1e-16, damping / 10) : share < 0.2 ? 10 * damping : damping;
            progress.accept("refining: step " + (step + 1) + " of at most " + merits.length);
            double peak = step + 1 < LEAST_STEPS ? Double.POSITIVE_INFINITY : peak();
            if (peak <= lowestPeak) {
                lowestPeak = peak;
                best = unknowns();
            }
        }
        move(Polynomials.add(best, Vectors.scaled(unknowns(), -1)), 1);
    }

    private double[] unknowns() {
        return bands.stream()
                .flatMap(Arrays::stream)
                .flatMapToDouble(half -> Arrays.stream(half.free))
                .toArray();
    }

    /** Takes as much of the Gauss-Newton step as lowers the merit, and returns that share. */
    private double descend(double[] gradient, UnaryOperator<double[]> solver, double before) {
        double[] direction = solver.apply(gradient);
        for (double share = 1; share > 0.01; share /= 2) {
            double[] straight = Vectors.scaled(direction, -share);
            double[] step = straight;
            // The errors are quadratic, so a straight step leaves their valley. Without this bending, the search
            // stalls.
            for (int i = 0; i < CORRECTIONS; i++) {
                step = Polynomials.add(straight, Vectors.scaled(solver.apply(missedGradient(step)), -1));
            }
            move(step, 1);
            if (merit() < before) {
                return share;
            }
            move(step, -1);
        }
        return 0;
    }

    /** Returns what the linear model of the errors leaves out of the gradient after a step. */
    private double[] missedGradient(double[] step) {
        double[] missed = new double[step.length];

        move(step, 1);
        for (Pair pair : pairs) {
            double[] own = Vectors.of(pair.unknowns.length, a -> step[pair.unknowns[a]]);
            double[] sum = new double[own.length];
            double[] errors = errors(pair.j, pair.k);
            for (int r = 0; r < errors.length; r++) {
                Vectors.addScaled(
                        sum, errors[r] - pair.errors[r] - Vectors.dot(pair.rows.get(r), own), pair.rows.get(r));
            }
            for (int a = 0; a < sum.length; a++) {
                missed[pair.unknowns[a]] += sum[a];
            }
        }
        move(step, -1);
        return missed;
    }

    private double[] errors(int j, int k) {
        DoubleStream.Builder errors = DoubleStream.builder();
        products(j, k, (time, lag, first, second, error, root) -> errors.add(root * error));
        return errors.build().toArray();
    }

    private double work() {
        double work = Math.pow(starts[bands.size()], 3) / 6;
        for (int j = 0; j < bands.size(); j++) {
            for (int k = j; k < bands.size(); k++) {
                work += 2.0
                        * length
                        * period(j, k)
                        / partition.decimation(j)
                        / partition.decimation(k)
                        * Math.pow(size(j) + size(k), 2);
            }
        }
        return work;
    }

    private int size(int band) {
        return starts[band + 1] - starts[band];
    }

    /** Returns after how many samples two bands' functions repeat, but for their signs. */
    private int period(int j, int k) {
        long both = 1;
        for (int band : new int[] {j, k}) {
            long own = partition.decimation(band)
                    * (partition.period()
                            / ArithmeticUtils.gcd(
                                    Math.abs((long) partition.shift(band) * partition.decimation(band)),
                                    partition.period()));
            both = both / ArithmeticUtils.gcd(both, own) * own;
        }
        return (int) both;
    }

    /** Returns the highest power in any stopband. */
    private double peak() {
        return IntStream.range(0, bands.size())
                .mapToDouble(k -> Vectors.maxAbs(bands.get(k)[0].stopPowers()) / partition.decimation(k))
                .max()
                .orElseThrow();
    }

    private void reweigh() {
        double highest = peak();
        for (int k = 0; k < bands.size(); k++) {
            for (Half half : bands.get(k)) {
                half.weighAbove(PEAK_SHARE * highest * partition.decimation(k));
            }
        }
    }

    private void move(double[] change, double factor) {
        int at = 0;
        for (Half[] band : bands) {
            for (Half half : band) {
                Vectors.addScaled(half.free, factor, Arrays.copyOfRange(change, at, at + half.free.length));
                at += half.free.length;
            }
        }
    }

    /** Takes one inner product: the first function's place, the lag of the second, and the error with its weight's root. */
    @FunctionalInterface
    private interface Product {
        void accept(int time, int lag, double[] first, double[] second, double error, double root);
    }

    private void products(int j, int k, Product each) {
        int period = period(j, k);
        double[][][] taps = Stream.of(j, k)
                .map(band -> Arrays.stream(bands.get(band)).map(Half::taps).toArray(double[][]::new))
                .toArray(double[][][]::new);
        for (int time = 0; time < period; time += partition.decimation(j)) {
            double[] first = function(j, taps[0], time);
            for (int lag = Math.floorMod(length - 1 - time, partition.decimation(k)) + 1 - length;
                    lag < length;
                    lag += partition.decimation(k)) {
                double[] second = function(k, taps[1], time + lag);
                double sum = j == k && lag == 0 ? -1 : 0;
                for (int n = Math.max(0, -lag); n < Math.min(length, length - lag); n++) {
                    sum += first[n] * second[n + lag];
                }
                each.accept(time, lag, first, second, sum, Math.sqrt((j == k ? 1.0 : 2.0) / period));
            }
        }
    }

    /** Returns the weight of a band's filter, or of its quadrature, in its function at a time. */
    private double share(int band, int part, int time) {
        return Math.cos(Math.PI * partition.shift(band) * time / partition.period() + part * Math.PI / 2);
    }

    private double[] function(int band, double[][] taps, int time) {
        if (taps.length == 1) {
            return taps[0];
        }
        double[] sum = Vectors.scaled(taps[0], share(band, 0, time));
        Vectors.addScaled(sum, share(band, 1, time), taps[1]);
        return sum;
    }

    private double merit() {
        double[] sum = {0};
        for (int j = 0; j < bands.size(); j++) {
            for (int k = j; k < bands.size(); k++) {
                products(j, k, (time, lag, first, second, error, root) -> sum[0] += Math.pow(root * error, 2));
            }
            for (Half half : bands.get(j)) {
                sum[0] += STOPBAND_WEIGHT * half.stopEnergy() / partition.decimation(j);
            }
        }
        return sum[0];
    }

    private void linearize(double[] gradient, SymmetricMatrix hessian) {
        pairs.clear();
        for (int j = 0; j < bands.size(); j++) {
            for (int k = j; k < bands.size(); k++) {
                linearizePair(j, k, gradient, hessian);
            }
            int at = starts[j];
            for (Half half : bands.get(j)) {
                half.linearize(STOPBAND_WEIGHT / partition.decimation(j), gradient, hessian, at);
                at += half.free.length;
            }
        }
    }

    private void linearizePair(int j, int k, double[] gradient, SymmetricMatrix hessian) {
        int[] unknowns = IntStream.concat(
                        IntStream.range(starts[j], starts[j + 1]), IntStream.range(starts[k], starts[k + 1]))
                .distinct()
                .toArray();
        List<double[]> rows = new ArrayList<>();
        products(j, k, (time, lag, first, second, error, root) -> {
            double[] row = new double[unknowns.length];
            gather(j, time, second, lag, root, row, 0);
            gather(k, time + lag, first, -lag, root, row, j == k ? 0 : size(j));
            for (int a = 0; a < row.length; a++) {
                gradient[unknowns[a]] += root * error * row[a];
            }
            rows.add(row);
        });
        pairs.add(new Pair(j, k, unknowns, rows, errors(j, k)));
        SymmetricMatrix block = new SymmetricMatrix(unknowns.length);
        block.addProducts(rows, rows);
        hessian.addAt(unknowns, block);
    }

    private void gather(int band, int time, double[] other, int lag, double root, double[] row, int at) {
        Half[] halves = bands.get(band);
        for (int part = 0; part < halves.length; part++) {
            halves[part].gather(other, lag, root * share(band, part, time), row, at + part * halves[0].free.length);
        }
    }
}
