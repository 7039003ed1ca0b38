package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A symmetric matrix, kept as the rows of its lower triangle.
 *
 * <p>Building and factoring it is most of a design's time. It is not an EJML matrix because C2 vectorises loops only
 * where all arrays share one index, which a flat array rules out.
 */
public final class SymmetricMatrix {
    private static final int INVERSE_ITERATIONS = 6;

    private final double[][] rows;

    public SymmetricMatrix(int size) {
        rows = new double[size][];
        Arrays.setAll(rows, a -> new double[a + 1]);
    }

    /** Adds to entries {@code (a, b)} and {@code (b, a)}, where {@code a ≥ b}. */
    public void add(int a, int b, double value) {
        rows[a][b] += value;
    }

    /** Adds a smaller matrix to the rows and columns of some ascending indices. */
    public void addAt(int[] indices, SymmetricMatrix block) {
        for (int a = 0; a < indices.length; a++) {
            for (int b = 0; b <= a; b++) {
                rows[indices[a]][indices[b]] += block.rows[a][b];
            }
        }
    }

    /** Adds the quadratic form {@code toeplitz[|m − n|] + hankel[m + n]} of a sequence, in its free values. */
    public void addStructured(Symmetry symmetry, double[] toeplitz, double[] hankel) {
        for (int a = 0; a < symmetry.free(); a++) {
            for (int b = 0; b <= a; b++) {
                rows[a][b] += symmetry.entry(toeplitz, hankel, a, b);
            }
        }
    }

    /** Adds {@code Σ_i left[i]·right[i]ᵀ}, which must be symmetric. The vectors may be shorter than a side. */
    public void addProducts(List<double[]> left, List<double[]> right) {
        int size = left.isEmpty() ? 0 : left.get(0).length;
        int whole = left.size() & -4;
        for (int a = 0; a < size; a++) {
            for (int i = 0; i < whole; i += 4) {
                if (left.get(i)[a] == 0
                        && left.get(i + 1)[a] == 0
                        && left.get(i + 2)[a] == 0
                        && left.get(i + 3)[a] == 0) {
                    continue;
                }
                addFour(
                        rows[a],
                        a + 1,
                        left.get(i)[a],
                        right.get(i),
                        left.get(i + 1)[a],
                        right.get(i + 1),
                        left.get(i + 2)[a],
                        right.get(i + 2),
                        left.get(i + 3)[a],
                        right.get(i + 3));
            }
            for (int i = whole; i < left.size(); i++) {
                addOne(rows[a], a + 1, left.get(i)[a], right.get(i));
            }
        }
    }

    /**
     * Returns a solver for this positive semidefinite matrix. Where rounding has made it indefinite, the diagonal is
     * inflated by the least of 1e-15, 1e-14, … that cures it; past 1 the result is empty.
     */
    public Optional<UnaryOperator<double[]>> factor() {
        for (double inflation = 0; inflation <= 1; inflation = Math.max(1e-15, 10 * inflation)) {
            double[][] upper = eliminate(inflation);
            if (upper.length > 0) {
                return Optional.of(rhs -> solve(upper, rhs));
            }
        }
        return Optional.empty();
    }

    /** Returns the least eigenvector as a whole sequence, by inverse iteration from one that is level. */
    public double[] leastEigenvector(Symmetry symmetry) {
        UnaryOperator<double[]> solver = factor().orElseThrow();
        double[] x = Vectors.of(symmetry.length(), n -> 1);
        for (int i = 0; i < INVERSE_ITERATIONS; i++) {
            x = symmetry.expand(solver.apply(symmetry.gather(x)));
            x = Vectors.scaled(x, 1 / Vectors.norm(x));
        }
        return x;
    }

    /** Returns {@code L} with {@code LᵀL} equal to this, found from the last row up; no rows on failure. */
    private double[][] eliminate(double inflation) {
        int size = rows.length;
        double[][] l = new double[size][];
        for (int a = size - 1; a >= 0; a--) {
            double[] row = rows[a].clone();
            row[a] *= 1 + inflation;
            int i = a + 1;
            for (; i + 4 <= size; i += 4) {
                addFour(
                        row,
                        a + 1,
                        -l[i][a],
                        l[i],
                        -l[i + 1][a],
                        l[i + 1],
                        -l[i + 2][a],
                        l[i + 2],
                        -l[i + 3][a],
                        l[i + 3]);
            }
            for (; i < size; i++) {
                addOne(row, a + 1, -l[i][a], l[i]);
            }
            if (!(row[a] > 0)) {
                return new double[0][];
            }
            l[a] = Vectors.scaled(row, 1 / Math.sqrt(row[a]));
        }
        return l;
    }

    private static double[] solve(double[][] l, double[] rhs) {
        double[] x = rhs.clone();
        for (int a = x.length - 1; a >= 0; a--) {
            x[a] /= l[a][a];
            addOne(x, a, -x[a], l[a]);
        }
        for (int a = 0; a < x.length; a++) {
            double sum = x[a];
            for (int b = 0; b < a; b++) {
                sum -= l[a][b] * x[b];
            }
            x[a] = sum / l[a][a];
        }
        return x;
    }

    private static void addOne(double[] target, int count, double p, double[] u) {
        for (int b = 0; b < count; b++) {
            target[b] += p * u[b];
        }
    }

    private static void addFour(
            double[] target,
            int count,
            double p,
            double[] u,
            double q,
            double[] v,
            double r,
            double[] w,
            double s,
            double[] x) {
        for (int b = 0; b < count; b++) {
            target[b] += (p * u[b] + q * v[b]) + (r * w[b] + s * x[b]);
        }
    }
}
