package dev.polyband.design.twochannel;

import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.twochannel.FormFilters;
import dev.polyband.design.internal.twochannel.PairResiduals;
import dev.polyband.design.internal.twochannel.PairShape;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/**
 * An orthogonal bank as a lattice, which is exact whatever its coefficients. From {@code H = 1 + α_0·z⁻¹} and {@code G = −α_0
 * + z⁻¹}, each stage makes {@code H + α·z⁻²G} and {@code −α·H + z⁻²G}; one factor then restores the gain.
 */
public record Lattice(List<Double> coefficients) {
    public Lattice {
        coefficients = List.copyOf(coefficients);
        Options.refuseIf(coefficients.isEmpty(), "a lattice needs a coefficient");
    }

    /** Finds the lattice of an exact orthogonal bank. */
    public static Lattice of(TwoChannelBank bank) {
        double[] lowpass = Polynomials.add(bank.filters(0).analysis(), new double[2]);
        Deque<Double> found = new ArrayDeque<>();
        double[] h = Arrays.copyOf(lowpass, (lowpass.length + 1) & -2);
        while (h.length > 0) {
            int last = h.length - 1;
            // Both end pairs give it; the larger is the more exact.
            double alpha =
                    last == 1 ? h[1] / h[0] : Math.abs(h[0]) > Math.abs(h[1]) ? h[last] / h[0] : -h[last - 1] / h[1];
            found.addFirst(alpha);
            Vectors.addScaled(h, -alpha, FormFilters.mirror(h));
            h = last == 1 ? new double[0] : orthogonal(Arrays.copyOf(h, last - 1));
        }
        Lattice lattice = new Lattice(List.copyOf(found));
        Options.refuseIf(
                !(found.stream().allMatch(Double::isFinite) && Forms.agree(lattice.bank(), bank)),
                "only an exact orthogonal bank of modest length has a lattice; try the lifting form");
        return lattice;
    }

    /** Clears a stage's rounding errors, which the next ones would multiply. */
    private static double[] orthogonal(double[] rough) {
        PairResiduals errors =
                new PairResiduals(PairShape.fir(PairShape.Relation.REVERSED, rough.length, rough.length - 1), 0);
        return errors.exactNear(Vectors.scaled(rough, Math.sqrt(0.5) / Vectors.norm(rough)));
    }

    /** Rounds each coefficient to a multiple of {@code 2^−bits}. */
    public Lattice quantized(int bits) {
        return new Lattice(
                coefficients.stream().map(alpha -> Forms.round(alpha, bits)).toList());
    }

    /** Returns the bank, whose request lists the coefficients. */
    public TwoChannelBank bank() {
        double[] h = FormFilters.lattice(coefficients);
        return TwoChannelBank.fir(h, FormFilters.mirror(h), h.length - 1)
                .withRequest(Map.of("lattice", Forms.text(coefficients)));
    }
}
