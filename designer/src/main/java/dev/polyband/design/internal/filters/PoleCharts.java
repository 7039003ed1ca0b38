package dev.polyband.design.internal.filters;

import dev.polyband.Bank;
import dev.polyband.design.internal.Vectors;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The poles and zeros of the IIR filters in a two-channel bank, or in each level of a tree. */
public final class PoleCharts {
    private static final int MOST_ROOTS = 512;

    private PoleCharts() {}

    /** Returns no plots for a bank of FIR filters. */
    public static List<Chart> of(Bank bank) {
        List<TwoChannelBank> pairs = bank instanceof TreeBank tree
                ? tree.levels()
                : bank instanceof TwoChannelBank pair ? List.of(pair) : List.of();
        List<Chart> charts = new ArrayList<>();
        for (int level = 0; level < pairs.size(); level++) {
            for (int band = 0; band < 2; band++) {
                // The highpass filter of an allpass pair only mirrors the lowpass one.
                List<double[]> factors = denominators(pairs.get(level), band);
                if (factors.stream().anyMatch(factor -> factor.length > 1)
                        && (band == 0 || !pairs.get(level).coefficients().containsKey("first"))) {
                    String title = "Poles and zeros of the " + (band == 0 ? "lowpass" : "highpass") + " filter"
                            + (pairs.size() > 1 ? ", level " + (level + 1) : "");
                    charts.add(chart(title, pairs.get(level).filters(band).analysis(), factors));
                }
            }
        }
        return charts;
    }

    /** Returns the factors of a filter's denominator, as polynomials in {@code z²}. */
    private static List<double[]> denominators(TwoChannelBank pair, int band) {
        List<double[]> factors = new ArrayList<>();
        pair.coefficients().forEach((name, values) -> {
            switch (name) {
                case "first", "second" -> Arrays.stream(values).forEach(a -> factors.add(new double[] {1, a}));
                case "alphaDenominator" -> factors.add(values);
                case "lowpassDenominator", "highpassDenominator", "betaDenominator" -> {
                    if (name.startsWith("lowpass") == (band == 0)) {
                        factors.add(values);
                    }
                }
                default -> {}
            }
        });
        return factors;
    }

    private static Chart chart(String title, double[] response, List<double[]> denominators) {
        List<double[]> factors = denominators.stream()
                .map(factor -> Polynomials.stretch(factor, 2, 0))
                .toList();
        double[] numerator = factors.stream().reduce(response, Polynomials::multiply);
        List<Complex_F64> zeros = roots(numerator);
        double[] angles = Vectors.of(361, Math::toRadians);
        List<Chart.Curve> curves = List.of(
                points("zeros", Chart.Curve.Style.CIRCLES, zeros),
                points(
                        "poles",
                        Chart.Curve.Style.CROSSES,
                        factors.stream()
                                .flatMap(factor -> roots(factor).stream())
                                .toList()),
                new Chart.Curve(
                        "unit circle",
                        Chart.Curve.Style.LIMIT,
                        Arrays.stream(angles).map(Math::cos).toArray(),
                        Arrays.stream(angles).map(Math::sin).toArray()));
        String note = "Those at the origin are left out. "
                + (zeros.isEmpty()
                        ? "No zeros are shown, as there are none or more than " + MOST_ROOTS + "."
                        : "Zoom out to see any zeros that lie further away.");
        return new Chart(title, note, "real part", "imaginary part", Double.NEGATIVE_INFINITY, curves)
                .with(Chart.Across.PLANE);
    }

    private static Chart.Curve points(String name, Chart.Curve.Style style, List<Complex_F64> roots) {
        return new Chart.Curve(
                name,
                style,
                roots.stream().mapToDouble(root -> root.real).toArray(),
                roots.stream().mapToDouble(root -> root.imaginary).toArray());
    }

    /** Finds them as the eigenvalues of the companion matrix, without the rounding noise at either end of the taps. */
    private static List<Complex_F64> roots(double[] taps) {
        double noise = 1e-10 * Vectors.maxAbs(taps);
        IntSummaryStatistics kept = IntStream.range(0, taps.length)
                .filter(n -> Math.abs(taps[n]) > noise)
                .summaryStatistics();
        int order = kept.getCount() == 0 ? 0 : kept.getMax() - kept.getMin();
        if (order == 0 || order > MOST_ROOTS) {
            return List.of();
        }
        DMatrixRMaj companion = new DMatrixRMaj(order, order);
        for (int n = 0; n < order; n++) {
            companion.set(0, n, -taps[kept.getMin() + n + 1] / taps[kept.getMin()]);
            if (n > 0) {
                companion.set(n, n - 1, 1);
            }
        }
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(order, /* needVectors= */ false);
        return eigen.decompose(companion)
                ? IntStream.range(0, order).mapToObj(eigen::getEigenvalue).toList()
                : List.of();
    }
}
