package dev.polyband.internal.groups;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The frequencies at which the curve across some fine edges is worked out. They are dense where it bends. */
final class Grid {
    // The distance between poles, in blurs at an edge, and how it grows with the distance from there.
    private static final double AT_EDGE = 0.75;
    private static final double GROWTH = 0.5;

    /** As a share of the bands' rate. */
    private static final double WIDEST = 0.2;

    private static final double POINTS_A_POLE = 1.8;

    final Groups groups;
    final double[] pointsHz;

    private final int[] edges;

    /** Takes the edges between a first and a last group. */
    Grid(Groups groups, int firstGroup, int lastGroup, double fromHz, double toHz) {
        this.groups = groups;
        edges = IntStream.rangeClosed(firstGroup + 1, lastGroup).toArray();
        double first = Math.max(0, fromHz);
        pointsHz = DoubleStream.iterate(
                        first + spacingHz(first) / POINTS_A_POLE / 2,
                        hz -> hz < Math.min(toHz, groups.topHz),
                        hz -> hz + spacingHz(hz) / POINTS_A_POLE)
                .toArray();
    }

    /** Returns how far apart poles must be at a frequency, which may lie in a mirror image of the spectrum. */
    double spacingHz(double hz) {
        double folded = Math.abs(Math.IEEEremainder(hz, 2 * groups.topHz));
        double spacing = WIDEST * groups.layout.frameRateHz();
        for (int edge : edges) {
            double blur = groups.blurHz(edge);
            double beyond = Math.max(0, Math.abs(folded - groups.edgeHz(edge)) - blur);
            spacing = Math.min(spacing, AT_EDGE * blur + GROWTH * beyond);
        }
        return spacing;
    }
}
