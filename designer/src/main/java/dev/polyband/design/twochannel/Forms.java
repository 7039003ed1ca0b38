package dev.polyband.design.twochannel;

import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.tree.TwoChannelBank;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the lattices and the lifting form share. */
final class Forms {
    private Forms() {}

    static double round(double value, int bits) {
        return Math.scalb(Math.rint(Math.scalb(value, Options.countWithin("the number of bits", bits, 1, 52))), -bits);
    }

    static String text(List<Double> values) {
        return values.stream().map(Numbers::text).collect(Collectors.joining(","));
    }

    /** Tells whether two banks have the same analysis filters, but for their signs. */
    static boolean agree(TwoChannelBank a, TwoChannelBank b) {
        return IntStream.range(0, 2)
                .allMatch(band -> Vectors.distanceButForSign(
                                a.filters(band).analysis(), b.filters(band).analysis())
                        < 1e-6);
    }
}
