package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.design.internal.optimize.Stopband;
import java.util.List;

/**
 * A design task with every default filled in.
 *
 * @param stopbands ascending; the first edge is the one that figures refer to
 */
public record Problem(Shape shape, List<Stopband.Section> stopbands, Limits limits, Goal goal) {
    public double edge() {
        return stopbands.get(0).edge();
    }

    public PrototypeFigures measure(double[] taps) {
        return PrototypeFigures.of(shape, taps, edge());
    }

    public Problem withGoal(Goal goal) {
        return new Problem(shape, stopbands, limits, goal);
    }

    /** Returns the same task at another size, with the edges at the same place relative to the bands. */
    public Problem withShape(Shape other) {
        double ratio = (double) shape.bands() / other.bands();
        List<Stopband.Section> scaled = stopbands.stream()
                .map(section -> new Stopband.Section(section.edge() * ratio, section.weight()))
                .filter(section -> section.edge() < 1)
                .toList();
        return new Problem(other, scaled, limits, goal);
    }
}
