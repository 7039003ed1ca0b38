package dev.polyband.design.twochannel;

import dev.polyband.design.internal.Vectors;
import java.util.Arrays;
import org.apache.commons.math3.dfp.Dfp;
import org.apache.commons.math3.dfp.DfpField;
import org.apache.commons.math3.linear.Array2DRowFieldMatrix;
import org.apache.commons.math3.linear.ArrayFieldVector;
import org.apache.commons.math3.linear.FieldLUDecomposition;
import org.apache.commons.math3.linear.FieldVector;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * Daubechies' coiflets. With {@code c = cos²(ω/2)} and {@code s = sin²(ω/2)}, the filter {@code c^K·(Σ_{k<K} C(K − 1 + k, k)·s^k +
 * s^K·F)} has all the vanishing moments whatever the {@code 2K} taps of {@code F} are. Newton's method, from {@code F = 0}, finds
 * those that make it orthogonal. The equations are far too ill-conditioned for doubles, so it runs on long decimals.
 */
final class Coiflet {
    private static final int MOST_STEPS = 30;

    private final DfpField field;
    private final int order;

    private Coiflet(int order) {
        this.order = order;
        field = new DfpField(30 + 5 * order);
    }

    /** Returns the {@code 6·order} taps, which sum to √2. */
    static double[] lowpass(int order) {
        return new Coiflet(order).solve();
    }

    private double[] solve() {
        Dfp[] taps = zeros(6 * order);
        for (int k = 0; k < order; k++) {
            add(taps, order - k, field.newDfp(CombinatoricsUtils.binomialCoefficient(order - 1 + k, k)), term(k));
        }
        Dfp[] free = term(order);
        for (int step = 0; step < MOST_STEPS; step++) {
            Dfp[] before = taps.clone();
            FieldVector<Dfp> change = newtonStep(taps, free);
            for (int n = 0; n < 2 * order; n++) {
                add(taps, n, change.getEntry(n).negate(), free);
            }
            if (Vectors.maxAbs(Vectors.of(
                            taps.length, n -> taps[n].subtract(before[n]).toDouble()))
                    < 1e-12) {
                break;
            }
        }
        return Vectors.of(taps.length, n -> Math.sqrt(2) * taps[n].toDouble());
    }

    /** The first {@code K} conditions of orthogonality follow from the others, given the moments. */
    private FieldVector<Dfp> newtonStep(Dfp[] taps, Dfp[] free) {
        int count = 2 * order;
        Dfp[] errors = new Dfp[count];
        Dfp[][] jacobian = new Dfp[count][count];
        Dfp[] cross = new Dfp[4 * taps.length];
        Arrays.setAll(cross, i -> correlation(free, taps, i - 2 * taps.length));
        for (int row = 0; row < count; row++) {
            int lag = 2 * (order + row);
            errors[row] = correlation(taps, taps, lag);
            Arrays.setAll(jacobian[row], n -> cross[2 * taps.length + n + lag].add(cross[2 * taps.length + n - lag]));
        }
        return new FieldLUDecomposition<>(new Array2DRowFieldMatrix<>(field, jacobian))
                .getSolver()
                .solve(new ArrayFieldVector<>(field, errors));
    }

    /** Returns {@code Σ_n a[n]·b[n + lag]}. */
    private Dfp correlation(Dfp[] a, Dfp[] b, int lag) {
        Dfp sum = field.getZero();
        for (int n = Math.max(0, -lag); n < a.length && n + lag < b.length; n++) {
            sum = sum.add(a[n].multiply(b[n + lag]));
        }
        return sum;
    }

    /** Returns the taps of {@code c^K·s^power}. */
    private Dfp[] term(int power) {
        Dfp[] product = {field.getOne()};
        for (int i = 0; i < order + power; i++) {
            Dfp side = field.newDfp(i < order ? "0.25" : "-0.25");
            Dfp[] next = zeros(product.length + 2);
            add(next, 0, side, product);
            add(next, 1, field.newDfp("0.5"), product);
            add(next, 2, side, product);
            product = next;
        }
        return product;
    }

    private Dfp[] zeros(int length) {
        Dfp[] zeros = new Dfp[length];
        Arrays.fill(zeros, field.getZero());
        return zeros;
    }

    private static void add(Dfp[] target, int at, Dfp factor, Dfp[] taps) {
        for (int n = 0; n < taps.length; n++) {
            target[at + n] = target[at + n].add(factor.multiply(taps[n]));
        }
    }
}
