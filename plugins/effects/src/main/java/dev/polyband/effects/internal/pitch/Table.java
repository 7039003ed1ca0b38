package dev.polyband.effects.internal.pitch;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** A smooth function from 0 to 1, as straight pieces. Java's own trigonometry would take most of the time of {@code pitch}. */
final class Table {
    /** Both are within a few millionths. */
    private static final Table COSINE = new Table(2048, turns -> Math.cos(2 * Math.PI * turns));

    private static final Table ANGLE =
            new Table(512, x -> Math.atan2(1 - Math.abs(2 * x - 1), 2 * x - 1) / (2 * Math.PI));

    private final int pieces;
    private final double[] values;

    Table(int pieces, DoubleUnaryOperator function) {
        this.pieces = pieces;
        values = IntStream.rangeClosed(0, pieces + 1)
                .mapToDouble(i -> function.applyAsDouble((double) i / pieces))
                .toArray();
    }

    double at(double x) {
        double place = x * pieces;
        int i = (int) place;
        return values[i] + (place - Math.floor(place)) * (values[i + 1] - values[i]);
    }

    static double cos(double turns) {
        return COSINE.at(turns - Math.floor(turns));
    }

    static double sin(double turns) {
        return cos(turns - 0.25);
    }

    /** Returns the angle of a complex number, in turns. */
    static double angle(double real, double imag) {
        double size = Math.abs(real) + Math.abs(imag) + Double.MIN_NORMAL;
        return Math.copySign(ANGLE.at(0.5 + 0.5 * real / size), imag);
    }
}
