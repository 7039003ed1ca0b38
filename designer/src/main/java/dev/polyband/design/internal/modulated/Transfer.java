package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;

/**
 * A modulated bank's transfer functions, from its prototype.
 *
 * <p>The output is {@code Σ_l T_l(z)·X(z·exp(−2πjl/D))}: {@code T_0} should be a pure delay, and the others, the
 * aliasing, zero. In both families the bands' cross terms cancel, and up to a phase each {@code T_l} has taps only at
 * {@code K + 2Mj}, where they are
 *
 * <pre>
 * t[l][j] = Σ_r cos(2πl(r − K/2)/D)·p[r][j],   p[r][j] = 2(−1)^j·Σ_{n ≡ r mod D} h[n]·h[K + 2Mj − n]
 * </pre>
 *
 * <p>{@code T_{D−l}} mirrors {@code T_l}. Arrays count {@code j} from its least value, so {@code j = 0} is at {@link
 * #center}.
 */
public final class Transfer {
    final Shape shape;
    /** The number of values of {@code j}. */
    final int terms;

    final int center;
    private final int decimation;
    private final double[] cosines;

    public Transfer(Shape shape) {
        this.shape = shape;
        decimation = shape.decimation();
        center = shape.delay() / (2 * shape.bands());
        terms = center + 1 + (2 * shape.length() - 2 - shape.delay()) / (2 * shape.bands());
        cosines = Vectors.of(2 * decimation, i -> Math.cos(Math.PI * i / decimation));
    }

    /** Returns {@code K + 2Mj}: the sum of the two taps' indices. */
    int lag(int term) {
        return shape.delay() + 2 * shape.bands() * (term - center);
    }

    /** Returns {@code 2(−1)^j}. */
    double factor(int term) {
        return (term - center) % 2 == 0 ? 2 : -2;
    }

    /** Returns {@code cos(2πl(n − K/2)/D)}. */
    double cosine(int alias, int n) {
        return cosines[Math.floorMod(alias * (2L * n - shape.delay()), cosines.length)];
    }

    /** Returns {@code p[r]}. */
    double[] products(double[] h, int phase) {
        double[] p = new double[terms];
        for (int term = 0; term < terms; term++) {
            int lag = lag(term);
            int least = Math.max(0, lag - h.length + 1);
            for (int n = least + Math.floorMod(phase - least, decimation); n < h.length && n <= lag; n += decimation) {
                p[term] += h[n] * h[lag - n];
            }
            p[term] *= factor(term);
        }
        return p;
    }

    /** Returns {@code t[l]} for {@code l < count}. */
    double[][] taps(double[] h, int count) {
        double[][] t = new double[count][terms];
        for (int phase = 0; phase < decimation; phase++) {
            double[] p = products(h, phase);
            for (int alias = 0; alias < count; alias++) {
                Vectors.addScaled(t[alias], cosine(alias, phase), p);
            }
        }
        return t;
    }

    /** Returns {@code t[l]} for {@code l < count}, less the pure delay. */
    double[][] errors(double[] h, int count) {
        double[][] errors = taps(h, count);
        errors[0][center] -= 1;
        return errors;
    }

    /** Returns the number of distinct {@code T_l}. With an odd delay, the one at {@code l = D/2} vanishes by itself. */
    int distinct() {
        return decimation / 2 + (decimation % 2 == 0 && shape.delay() % 2 != 0 ? 0 : 1);
    }

    /** Returns how many of the {@code D} transfer functions have the magnitude of {@code T_l}. */
    int multiplicity(int alias) {
        return alias == 0 || 2 * alias == decimation ? 1 : 2;
    }

    /** Returns the gradient of {@code t[l][j]}. */
    double[] gradient(double[] h, int alias, int term) {
        int lag = lag(term);
        double[] period = Vectors.of(decimation, n -> 2 * factor(term) * cosine(alias, n));
        double[] gradient = new double[h.length];
        for (int n = Math.max(0, lag - h.length + 1); n < h.length && n <= lag; n++) {
            gradient[n] = period[n % decimation] * h[lag - n];
        }
        return gradient;
    }

    /** Returns the taps scaled to unit gain at the delay. */
    public double[] normalized(double[] h) {
        return Vectors.scaled(h, Math.copySign(1 / Math.sqrt(taps(h, 1)[0][center]), Vectors.sum(h)));
    }
}
