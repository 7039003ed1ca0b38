package dev.polyband.design.internal.report;

import dev.polyband.Bank;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.tree.TreeBank;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** The limits that a bank's request states. A tree's are those of its first level. */
public final class Asked {
    private final Bank bank;
    private final Map<String, String> request;

    public Asked(Bank bank) {
        this.bank = bank;
        request = bank instanceof TreeBank tree ? tree.level(0).request() : bank.request();
    }

    public boolean has(String option) {
        return request.containsKey(option);
    }

    public boolean is(String option, String value) {
        return value.equals(request.get(option));
    }

    /** Tells whether the designer chose the coefficients. */
    public boolean isDesigned() {
        return (has("method") && !is("method", "import")) || has("type");
    }

    /** Tells whether it is a window or a wavelet transform, which is what it is. A tree of equal bands is neither. */
    public boolean isByName() {
        boolean octaves = !(bank instanceof TreeBank tree) || 1L << (tree.bandCount() - 1) == tree.decimations()[0];
        return has("window") || (has("name") && octaves);
    }

    /** Returns a limit, if it is stated and above zero. */
    public OptionalDouble limit(String option) {
        double value = Options.stated(request, option, 0, Double.POSITIVE_INFINITY, Double.NaN);
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    public OptionalDouble stopbandDb() {
        return DoubleStream.concat(
                        limit("attenuation").stream().map(db -> -db),
                        limit("max-peak").stream().map(Vectors::db))
                .min();
    }

    public OptionalDouble overshootDb() {
        return DoubleStream.concat(
                        limit("max-overshoot").stream(),
                        limit("max-ripple").stream().map(ripple -> Vectors.db(1 + ripple)))
                .min();
    }
}
