package dev.polyband.tree;

import dev.polyband.internal.math.Partition;
import dev.polyband.internal.math.Polynomials;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** A place in a tree: a band, or a split into what the lowpass and the highpass filter give. */
sealed interface Node {
    /** Returns what the round trip from here down does to a signal. */
    default Lag lag() {
        return Lag.NONE;
    }

    /** Returns a band's filters from here down: analysis, then synthesis. */
    default double[][] filters(int band) {
        return new double[][] {{1}, {1}};
    }

    record Leaf(int band) implements Node {}

    /** Before synthesis, each child is filled up to the lag {@code inner}, or the aliasing would not cancel. {@code sides} gives the child of each band below. */
    record Split(Structure structure, List<Node> children, IntUnaryOperator sides, Lag inner) implements Node {
        @Override
        public Lag lag() {
            return structure.lag().around(inner);
        }

        Lag compensation(int side) {
            return inner.without(children.get(side).lag());
        }

        @Override
        public double[][] filters(int band) {
            int side = sides.applyAsInt(band);
            double[][] below = children.get(side).filters(band);
            return new double[][] {
                Polynomials.multiply(structure.analysisFilter(side), Polynomials.stretch(below[0], 2, 0)),
                Polynomials.multiply(
                        structure.synthesisFilter(side),
                        Polynomials.stretch(compensation(side).applyTo(below[1]), 2, 0))
            };
        }
    }

    /** Builds the tree for a partition into halves, quarters and so on. The last structure serves all deeper levels. */
    static Node of(Partition partition, List<Structure> levels) {
        return of(partition, levels, 0, 0, partition.bandCount(), false);
    }

    /** Decimating a highpass band turns its spectrum over, so there the lowpass filter gives the upper half. */
    private static Node of(
            Partition partition, List<Structure> levels, int level, int first, int end, boolean inverted) {
        if (end - first == 1) {
            return new Leaf(first);
        }
        int middle = first;
        while (partition.edge(middle) < (partition.edge(first) + partition.edge(end)) / 2) {
            middle++;
        }
        int firstUpper = middle;
        Node lower = of(partition, levels, level + 1, first, middle, false);
        Node upper = of(partition, levels, level + 1, middle, end, true);
        return new Split(
                levels.get(Math.min(level, levels.size() - 1)),
                inverted ? List.of(upper, lower) : List.of(lower, upper),
                band -> (band >= firstUpper) == inverted ? 0 : 1,
                lower.lag().union(upper.lag()));
    }
}
