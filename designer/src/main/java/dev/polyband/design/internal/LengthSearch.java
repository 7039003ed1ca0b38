package dev.polyband.design.internal;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/**
 * Finds the shortest bank that meets a limit on its stopband, by interpolating the attenuation between trial designs.
 *
 * @param least the lengths that it tries are {@code least + step·i}, up to {@code most}
 * @param toleranceDb a bank that is within this of the limit is short enough
 */
public record LengthSearch(int least, int most, int step, double attenuationDb, double toleranceDb) {
    /** Past these, interpolation is creeping, and halving takes over. */
    private static final int INTERPOLATIONS = 6;

    /**
     * Returns the shortest trial that works, or the best one if none does.
     *
     * @param excessDb how far a trial's stopband is above the limit; zero or less only if it works
     */
    public <T> T run(double firstGuess, IntFunction<T> design, ToDoubleFunction<T> excessDb) {
        Map<Integer, T> trials = new HashMap<>();
        Map<Integer, Double> excess = new TreeMap<>();
        int failing = -1;
        int passing = (most - least) / step + 1;
        for (double guess = firstGuess; passing - failing > 1; ) {
            int i = (int) Math.max(failing + 1, Math.min(passing - 1, Math.ceil((guess - least) / step)));
            int length = least + step * i;
            T trial = design.apply(length);
            double over = excessDb.applyAsDouble(trial);
            if (over <= 0 && over > -toleranceDb) {
                return trial;
            }
            trials.put(i, trial);
            excess.put(i, over + toleranceDb / 3);
            failing = over <= 0 ? failing : i;
            passing = over <= 0 ? i : passing;
            Double low = excess.get(failing);
            Double high = excess.get(passing);
            if (low == null || high == null) {
                // The attenuation grows in step with the length at best, so each guess is bolder, until there is a
                // bracket.
                double share =
                        Math.scalb((over + toleranceDb / 3) / Math.max(6, attenuationDb - over), trials.size() - 1);
                guess = length * (1 + Math.max(-0.5, Math.min(1, share)));
            } else {
                guess = least
                        + step
                                * (failing
                                        + (passing - failing)
                                                * (trials.size() > INTERPOLATIONS ? 0.5 : low / (low - high)));
            }
        }
        int best = trials.containsKey(passing)
                ? passing
                : Collections.min(excess.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
        return Objects.requireNonNull(trials.get(best));
    }
}
