package dev.polyband.design.modulated;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.OptimalPrototype;
import dev.polyband.design.internal.modulated.Problem;
import dev.polyband.design.internal.modulated.PrototypeFigures;
import dev.polyband.design.internal.optimize.Goal;
import java.util.Collections;
import java.util.Comparator;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;

/** Finds the shortest prototype that meets a stopband limit, by interpolating the attenuation between trial designs. */
final class LengthSearch {
    /** With the delay fixed, taps beyond this multiple of it no longer help. */
    private static final int MOST_TAPS_PER_DELAY = 3;

    private final Request request;
    private final Function<Problem, double[]> solver;
    /** Lengths tried are {@code shortest + step·i}. Odd ones do worse, and a large bank's taps count for little. */
    private final int step;
    /** By {@code i}: how many dB the stopband is above the limit. Zero or less only if every limit is met. */
    private final NavigableMap<Integer, Double> excess = new TreeMap<>();

    private LengthSearch(Request request, Function<Problem, double[]> solver) {
        this.request = request;
        this.solver = solver;
        step = 2 * Math.max(1, request.bands / 32);
    }

    /** Returns the task at the shortest length that works, or at the best one tried if none does. */
    static Problem shortest(Request request, Function<Problem, double[]> solver) {
        return new LengthSearch(request, solver).run();
    }

    private Problem run() {
        int longest = request.delay == null
                ? request.longest()
                : Math.min(request.longest(), MOST_TAPS_PER_DELAY * request.shortest());
        int last = (longest - request.shortest()) / step;
        double usualDbPerStep = 100.0 * step / request.usualLength();
        int failing = -1;
        int passing = last + 1;
        double guess = -Vectors.db(request.peakLimit()) / usualDbPerStep - (double) request.shortest() / step;
        for (int trial = 0; passing - failing > 1; trial++) {
            int i = (int) Math.max(failing + 1, Math.min(passing - 1, Math.ceil(guess)));
            double over = measure(i);
            if (over > 0) {
                failing = i;
            } else {
                passing = i;
            }
            Double low = excess.get(failing);
            Double high = excess.get(passing);
            if (low == null || high == null) {
                guess = i + Math.scalb(over / usualDbPerStep, trial); // Bolder each time, until there is a bracket.
            } else {
                guess = failing + (passing - failing) * (trial < 6 ? low / (low - high) : 0.5);
            }
        }
        return problem(passing <= last ? passing : Collections.min(excess.keySet(), Comparator.comparing(excess::get)));
    }

    private double measure(int i) {
        Problem problem = problem(i);
        double cap = OptimalPrototype.GRID_MARGIN * request.peakLimit();
        PrototypeFigures figures = problem.measure(solver.apply(problem.withGoal(Goal.PROBE)));
        double over = Vectors.db(figures.stopbandPeak() / cap);
        double result = problem.limits().misses(figures).isEmpty() ? over : Math.max(over, 0.1);
        excess.put(i, result);
        return result;
    }

    private Problem problem(int i) {
        return request.problem(request.shortest() + step * i);
    }
}
