package dev.polyband.effects.internal.curves;

import dev.polyband.effects.internal.fit.Complex;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A gain by frequency: a level, lines through points, and biquads, all added in dB.
 *
 * @param lines each is dB by Hz: straight between its points over log frequency, and level beyond the outer ones
 */
public record Curve(double levelDb, List<Line> lines, List<Biquad> biquads, double rateHz) {
    /** Points in arrays, since a fit reads a curve many thousand times. */
    static final class Line {
        private final double[] hz;
        private final double[] db;
        private final double[] slopes;

        Line(NavigableMap<Double, Double> points) {
            hz = points.keySet().stream().mapToDouble(x -> x).toArray();
            db = points.values().stream().mapToDouble(x -> x).toArray();
            slopes = IntStream.range(1, hz.length)
                    .mapToDouble(i -> (db[i] - db[i - 1]) / Math.log(hz[i] / hz[i - 1]))
                    .toArray();
        }

        double db(double at) {
            int found = Arrays.binarySearch(hz, at);
            int below = found < 0 ? -found - 2 : found;
            return below < 0
                    ? db[0]
                    : below == slopes.length ? db[below] : db[below] + slopes[below] * Math.log(at / hz[below]);
        }
    }

    public static Curve level(double db, double rateHz) {
        return new Curve(db, List.of(), List.of(), rateHz);
    }

    public Curve plus(double db) {
        return new Curve(levelDb + db, lines, biquads, rateHz);
    }

    public Curve plus(NavigableMap<Double, Double> points) {
        return points.isEmpty()
                ? this
                : new Curve(
                        levelDb,
                        Stream.concat(lines.stream(), Stream.of(new Line(points)))
                                .toList(),
                        biquads,
                        rateHz);
    }

    public Curve plus(Biquad biquad) {
        return new Curve(
                levelDb,
                lines,
                Stream.concat(biquads.stream(), Stream.of(biquad)).toList(),
                rateHz);
    }

    public double db(double hz) {
        return biquads.isEmpty()
                ? linesDb(hz)
                : linesDb(hz) + 10 * Math.log10(biquadsAt(hz).power());
    }

    /** Leaves the biquads out. */
    double linesDb(double hz) {
        double db = levelDb;
        for (Line line : lines) {
            db += line.db(hz);
        }
        return db;
    }

    Complex biquadsAt(double hz) {
        Complex product = new Complex(1, 0);
        Complex turn = Complex.polar(1, biquads.isEmpty() ? 0 : 2 * Math.PI * hz / rateHz);
        for (Biquad biquad : biquads) {
            product = product.times(biquad.at(turn.re(), turn.im()));
        }
        return product;
    }

    /** Returns where it bends: at the points, and at each biquad's centre and flanks. */
    DoubleStream cornersHz() {
        return DoubleStream.concat(
                lines.stream().flatMapToDouble(line -> Arrays.stream(line.hz)),
                biquads.stream()
                        .flatMapToDouble(biquad -> DoubleStream.of(-0.5, 0, 0.5)
                                .map(side -> biquad.hz() * Math.exp(side / Math.max(1, biquad.q())))));
    }
}
