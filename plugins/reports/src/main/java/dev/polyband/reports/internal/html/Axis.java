package dev.polyband.reports.internal.html;

import dev.polyband.reports.internal.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A range with ticks at round numbers. */
public record Axis(double min, double max, double step) {
    /** Returns an axis that spans exactly the given range. */
    public static Axis exactly(double min, double max) {
        double rough = (max - min) / 9;
        double decade = Math.pow(10, Math.floor(Math.log10(rough)));
        double multiple = rough / decade;
        return new Axis(min, max, decade * (multiple <= 1 ? 1 : multiple <= 2 ? 2 : multiple <= 5 ? 5 : 10));
    }

    /** Returns an axis from tick to tick that holds the range; a flat line gets some room around it. */
    static Axis around(double min, double max) {
        double room = max - min < 1e-11 * Math.max(1, Math.abs(max)) ? 0.9 : (max - min) / 50;
        double step = exactly(min - room, max + room).step();
        return new Axis(
                Math.floor((min == 0 && max > 0 ? 0 : min - room) / step) * step,
                Math.ceil((max + room) / step) * step,
                step);
    }

    /** Returns where a value lies, from 0 to 1. */
    double place(double value) {
        return (value - min) / (max - min);
    }

    public double[] ticks() {
        long first = (long) Math.ceil(min / step - 1e-6);
        return LongStream.rangeClosed(first, (long) Math.floor(max / step + 1e-6))
                .mapToDouble(i -> i * step)
                .toArray();
    }

    /** Returns the ticks of a logarithmic axis: 1, 2 and 5 times each power of ten, or for a short range, the even ones. */
    double[] decades() {
        return max < 8 * min
                ? Arrays.stream(ticks())
                        .map(tick -> Double.parseDouble(label(tick)))
                        .toArray()
                : IntStream.rangeClosed((int) Math.floor(Math.log10(min)), (int) Math.ceil(Math.log10(max)))
                        .boxed()
                        .flatMapToDouble(power ->
                                IntStream.of(1, 2, 5).mapToDouble(digit -> Double.parseDouble(digit + "e" + power)))
                        .filter(tick -> tick >= min && tick <= max)
                        .toArray();
    }

    public String label(double tick) {
        if (step < 1e-4 && Math.max(-min, max) < 1e-2) {
            return Numbers.text(new BigDecimal(tick).round(new MathContext(3)).doubleValue());
        }
        return Numbers.format("%." + (int) Math.max(0, -Math.floor(Math.log10(step) + 1e-9)) + "f", tick);
    }
}
