package dev.polyband.effects;

import java.util.Map;
import java.util.NavigableMap;

/** Decibels by frequency: straight between points over log frequency, and level beyond the outer ones. */
record Curve(NavigableMap<Double, Double> points) {
    double db(double hz) {
        Map.Entry<Double, Double> below = points.floorEntry(hz);
        Map.Entry<Double, Double> above = points.higherEntry(hz);
        if (below == null || above == null) {
            return (below == null ? points.firstEntry() : below).getValue();
        }
        double share = Math.log(hz / below.getKey()) / Math.log(above.getKey() / below.getKey());
        return below.getValue() + share * (above.getValue() - below.getValue());
    }
}
