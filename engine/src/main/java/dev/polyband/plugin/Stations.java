package dev.polyband.plugin;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;

/** Picks the moments of some automated numbers that lie so close that a fade from one's sound to the next follows their lines. */
final class Stations {
    /** A fade between gains this far apart strays by 0.03 dB from the line. */
    private static final double STEP_DB = 1.5;

    /** A moment, with each number's value by its key. */
    record Station(double seconds, Map<String, Double> values) {}

    private final Settings settings;
    private final List<String> keys;
    private final double frameSeconds;
    private final List<Station> stations = new ArrayList<>();

    private Stations(Settings settings, List<String> keys, double frameSeconds) {
        this.settings = settings;
        this.keys = keys;
        this.frameSeconds = frameSeconds;
    }

    /** Returns them in order of time. Two share a time where a number jumps. */
    static List<Station> of(Settings settings, List<String> keys, double frameRateHz) {
        Stations picker = new Stations(settings, keys, 1 / frameRateHz);
        for (double time : settings.times(keys)) {
            picker.reach(picker.at(time, Timeline::before));
            picker.reach(picker.at(time, Timeline::at));
        }
        return picker.stations;
    }

    /** The values are rounded, so that a line which passes the same place again finds the same settings. */
    private Station at(double seconds, ToDoubleBiFunction<Timeline, Double> side) {
        Map<String, Double> values = new TreeMap<>();
        keys.forEach(key ->
                values.put(key, Quantities.rounded(side.applyAsDouble(settings.timeline(key), seconds), 7)));
        return new Station(seconds, values);
    }

    private void reach(Station next) {
        Station last = stations.isEmpty() ? null : stations.get(stations.size() - 1);
        if (last != null && next.seconds - last.seconds > frameSeconds && areFarApart(last, next)) {
            double middle = (last.seconds + next.seconds) / 2;
            reach(at(middle, Timeline::at));
            reach(next);
        } else if (!next.equals(last)) {
            stations.add(next);
        }
    }

    private boolean areFarApart(Station one, Station other) {
        return keys.stream().anyMatch(key -> {
            Parameter parameter = settings.parameterOf(key);
            double from = steps(parameter, one.values.getOrDefault(key, 0.0));
            return Math.abs(steps(parameter, other.values.getOrDefault(key, 0.0)) - from) > 1;
        });
    }

    /** A step is a quarter-tone, a tenth of a time, or a twentieth of another number. Near 0 they grow no finer. */
    private static double steps(Parameter parameter, double value) {
        double size = Math.min(Math.abs(value), 1e5);
        return switch (parameter.unit()) {
            case DB, CURVE -> Math.max(-120, value) / STEP_DB;
            case HZ -> Math.copySign(Math.log1p(size / 20), value) * 24 / Math.log(2);
            case MS -> Math.copySign(Math.log1p(size), value) * 10;
            default -> Math.copySign(Math.log1p(size / Math.min(1, parameter.max() - parameter.min())), value) * 20;
        };
    }
}
