package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Vectors;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Elliptic half-band filters, as the sum of two cascades of allpass sections. */
public final class HalfBand {
    private HalfBand() {}

    /** Returns the coefficients of the two cascades, for an odd order and a stopband edge as a fraction of π. */
    public static double[][] sections(int order, double edge) {
        double k = Math.pow(Math.tan(Math.PI * (1 - edge) / 2), 2);
        double[] all = IntStream.rangeClosed(1, order / 2)
                .mapToDouble(i -> {
                    double sn = sn(2.0 * i / order, k);
                    double c = Math.sqrt((1 - sn * sn) * (1 - k * k * sn * sn)) / (1 + k * sn * sn);
                    return (1 - c) / (1 + c);
                })
                .sorted()
                .toArray();
        return new double[][] {
            Vectors.of((all.length + 1) / 2, i -> all[2 * i]), Vectors.of(all.length / 2, i -> all[2 * i + 1])
        };
    }

    /** Returns Jacobi's {@code sn(u·K)} for the modulus {@code k}, by Landen's descent. */
    private static double sn(double u, double k) {
        if (k < 1e-9) {
            return Math.sin(Math.PI / 2 * u);
        }
        double smaller = Math.pow(k / (1 + Math.sqrt(1 - k * k)), 2);
        double inner = sn(u, smaller);
        return (1 + smaller) * inner / (1 + smaller * inner * inner);
    }

    /** Returns the anticausal pair with the least delay whose distortion is within a limit, or else with the longest. */
    public static TwoChannelBank perfect(double[][] sections, double distortion, int longest) {
        double[][] responses = Arrays.stream(sections)
                .map(cascade ->
                        TwoChannelBank.allpass(cascade, cascade).filters(0).analysis())
                .toArray(double[][]::new);
        int delay = 1;
        for (double[] response : responses) {
            // What is cut off is the error, and its response is at most the sum of its magnitudes.
            double[] taps = Polynomials.phase(response, 0);
            int kept = taps.length;
            for (double cut = 0; kept > 1 && cut + Math.sqrt(2) * Math.abs(taps[kept - 1]) <= distortion; kept--) {
                cut += Math.sqrt(2) * Math.abs(taps[kept - 1]);
            }
            delay = Math.max(delay, 2 * kept - 1);
        }
        return TwoChannelBank.allpassPerfect(sections[0], sections[1], Math.min(delay, longest));
    }
}
