package dev.polyband.design.internal.modulated;

import java.util.function.Consumer;

/** The algorithms that find a prototype, under the names that a request records. */
public enum Solver {
    OPTIMAL,
    /** The optimiser again, on a problem that allows no distortion. */
    NGUYEN,
    EIGENFILTER;

    public double[] solve(Problem problem, Consumer<String> progress) {
        return this == EIGENFILTER
                ? Eigenfilter.design(problem.shape(), progress)
                : OptimalPrototype.design(problem, progress);
    }
}
