package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;
import dev.polyband.reports.internal.Numbers;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;

/**
 * Minimises a lowpass filter's stopband under limits on a bank's reconstruction errors.
 *
 * <p>First penalties pull the least-energy filter inside the limits. Then barriers keep it there, while their weight
 * falls until the duality gap is 0.1%. The optimum is local. Limits of zero end up nearly met, for {@link Projection} to
 * finish.
 */
public final class Optimizer {
    private static final int MAX_TIGHTENINGS = 60;
    private static final double FINAL_GAP = 1e-3;
    private static final double BALANCE = 1.15;

    private final StopbandTerm stopband;
    private final ResidualTerm residuals;
    private final GainTerm gains;
    private final Newton newton;
    private final Consumer<String> progress;

    /** {@code pins} maps the index of each tap that is not free to its value. */
    public Optimizer(
            Symmetry symmetry,
            double[] start,
            Stopband stopband,
            Residuals residuals,
            List<GainLimit> gains,
            Map<Integer, Double> pins,
            Consumer<String> progress) {
        this.stopband = new StopbandTerm(stopband, symmetry.length());
        this.residuals = new ResidualTerm(residuals);
        this.gains = new GainTerm(gains);
        this.progress = progress;
        double[] first = symmetry.expand(start);
        pins.forEach((tap, value) -> first[tap] = value);
        newton = new Newton(symmetry, first, List.of(this.residuals, this.gains, this.stopband, new PinTerm(pins)));
    }

    /**
     * Returns the best taps found. They miss the limits if no taps that meet them were found, so measure them.
     *
     * @param cap on the stopband's peak, relative to the gain at 0; infinite for none
     */
    public double[] run(Goal goal, double cap) {
        if (!reachLimits()) {
            return newton.taps;
        }
        residuals.raiseBarriers();
        if (goal == Goal.ENERGY && cap == Double.POSITIVE_INFINITY) {
            descend(gap -> false);
            return newton.taps;
        }
        stopband.minimizePeak();
        newton.bound = 1.2 * stopband.peak(newton.taps);
        switch (goal) {
            case ENERGY -> {
                descend(gap -> peak() < 0.99 * cap);
                minimizeEnergyUnder(cap);
            }
            case BALANCED -> {
                descend(gap -> gap < 0.02 && peak() < cap);
                minimizeEnergyUnder(Math.min(cap, BALANCE * peak()));
            }
            case PROBE -> descend(gap -> gap < 0.1 && (peak() < cap || peak() * Math.exp(-gap) > cap));
            case PEAK -> descend(gap -> false);
        }
        return newton.taps;
    }

    private boolean reachLimits() {
        for (int i = 0; i < MAX_TIGHTENINGS; i++) {
            newton.minimize(1e-4);
            report("meeting the limits");
            boolean residualsLoose = residuals.tighten(newton.taps, stopband.energy(newton.taps));
            boolean gainsLoose = gains.tighten();
            if (!residualsLoose && !gainsLoose) {
                return true;
            }
        }
        return false;
    }

    private void minimizeEnergyUnder(double cap) {
        if (peak() < cap) {
            stopband.minimizeEnergyUnder(cap);
            descend(gap -> false);
        }
    }

    /** Follows the barriers' central path to the end, or until a test of the gap says to stop. */
    private void descend(DoublePredicate enough) {
        int count = Math.max(1, residuals.barrierCount() + stopband.barrierCount());
        for (double gap = 1; ; gap /= 4) {
            residuals.mu = gap / count;
            stopband.mu = gap / count;
            newton.minimize(0.02 * gap);
            report("refining");
            if (gap < FINAL_GAP || enough.test(gap)) {
                return;
            }
        }
    }

    private double peak() {
        return stopband.peak(newton.taps) / Vectors.sum(newton.taps);
    }

    private void report(String phase) {
        progress.accept(
                newton.taps.length + " taps, " + phase + Numbers.format(": stopband %.1f dB", Vectors.db(peak())));
    }
}
