package dev.polyband.effects;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** Decibels by frequency: straight between points over log frequency, and level beyond the outer ones. */
final class Curve implements DoubleUnaryOperator {
    private final NavigableMap<Double, Double> points = new TreeMap<>();

    Curve(Map<? extends Number, ? extends Number> dbByHz) {
        if (dbByHz.isEmpty()) {
            throw new IllegalArgumentException("there must be at least one Hz=dB point");
        }
        dbByHz.forEach((hz, db) -> add(hz.doubleValue(), db.doubleValue()));
    }

    private void add(double hz, double db) {
        if (!(hz > 0 && Double.isFinite(hz) && Double.isFinite(db))) {
            throw new IllegalArgumentException(
                    "a point needs a frequency above 0 and a finite gain, not " + hz + "=" + db);
        }
        BandGains.checkDb(db);
        points.put(hz, db);
    }

    @Override
    public double applyAsDouble(double hz) {
        Map.Entry<Double, Double> below = points.floorEntry(hz);
        Map.Entry<Double, Double> above = points.higherEntry(hz);
        if (below == null || above == null) {
            return (below == null ? points.firstEntry() : below).getValue();
        }
        double share = Math.log(hz / below.getKey()) / Math.log(above.getKey() / below.getKey());
        return below.getValue() + share * (above.getValue() - below.getValue());
    }
}
