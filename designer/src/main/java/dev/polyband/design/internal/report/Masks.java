package dev.polyband.design.internal.report;

import dev.polyband.Bank;
import dev.polyband.design.internal.Vectors;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.tree.TreeBank;
import java.util.List;
import java.util.stream.DoubleStream;

/** The limits of a bank's request as dashed lines, in dB. There are none for a limit that was not given. */
public final class Masks {
    private final Asked asked;
    private final boolean whole;

    public Masks(Bank bank) {
        asked = new Asked(bank);
        whole = !(bank instanceof TreeBank); // A level's limit on distortion is not the tree's.
    }

    public List<Chart.Curve> stopband(double from, double to) {
        return lines(asked.stopbandDb().stream(), from, to);
    }

    public List<Chart.Curve> overshoot(double to) {
        return lines(asked.limit("max-overshoot").stream(), 0, to);
    }

    public List<Chart.Curve> ripple(double from, double to) {
        return lines(bothSides("max-ripple"), from, to);
    }

    public List<Chart.Curve> distortion(double to) {
        return whole ? lines(bothSides("max-distortion"), 0, to) : List.of();
    }

    public List<Chart.Curve> alias(double to) {
        return lines(asked.limit("max-alias").stream().map(Vectors::db), 0, to);
    }

    private DoubleStream bothSides(String option) {
        return asked.limit(option).stream()
                .flatMap(limit -> DoubleStream.of(Vectors.db(1 + limit), Vectors.db(1 - limit)));
    }

    private static List<Chart.Curve> lines(DoubleStream levels, double from, double to) {
        return levels.mapToObj(level -> Chart.Curve.limit("limit", from, to, level))
                .toList();
    }
}
