package dev.polyband.tree;

import dev.polyband.internal.math.Polynomials;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a bank does to a signal that it returns: a delay, and first-order allpass sections. */
record Lag(int delay, List<Allpass> sections) {
    static final Lag NONE = new Lag(0, List.of());

    /** The filter {@code (a + z^(−stride))/(1 + a·z^(−stride))}. */
    record Allpass(double a, int stride) {}

    /** Returns this lag followed by that of a bank which runs at half the rate. */
    Lag around(Lag inner) {
        return new Lag(
                Math.toIntExact(delay + 2L * inner.delay),
                Stream.concat(sections.stream(), inner.sections.stream().map(s -> new Allpass(s.a, 2 * s.stride)))
                        .toList());
    }

    /** Returns the least lag that holds both. */
    Lag union(Lag other) {
        return new Lag(
                Math.max(delay, other.delay),
                Stream.concat(sections.stream(), other.without(this).sections.stream())
                        .toList());
    }

    /** Returns what the other lag lacks of this one. */
    Lag without(Lag other) {
        List<Allpass> rest = new ArrayList<>(sections);
        other.sections.forEach(rest::remove);
        return new Lag(Math.max(0, delay - other.delay), rest);
    }

    /** Returns what it makes of a signal. */
    double[] applyTo(double[] signal) {
        double[] y = signal;
        for (Allpass section : sections) {
            double[] x = y;
            int stride = section.stride;
            double[] result = {0};
            for (int phase = 0; phase < stride && phase < x.length; phase++) { // Each phase is filtered by itself.
                double[] part = IntStream.iterate(phase, n -> n < x.length, n -> n + stride)
                        .mapToDouble(n -> x[n])
                        .toArray();
                double[] filtered = Rational.allpass(1, section.a).applyTo(part);
                int needed = stride * filtered.length;
                result = result.length < needed ? Arrays.copyOf(result, needed) : result;
                for (int m = 0; m < filtered.length; m++) {
                    result[phase + stride * m] = filtered[m];
                }
            }
            y = result;
        }
        return Polynomials.stretch(y, 1, delay);
    }

    /** Returns where an impulse comes out largest. */
    int peak() {
        return sections.isEmpty() ? delay : Polynomials.peak(applyTo(new double[] {1}));
    }
}
