package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;
import dev.polyband.reports.internal.Numbers;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;

/** Minimises a lowpass filter's stopband under limits on a bank's reconstruction errors, by {@link Newton}'s method. */
public final class Optimizer {
    private static final double BALANCE = 1.15;

    private final StopbandTerm stopband;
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
        this.progress = progress;
        double[] first = symmetry.expand(start);
        pins.forEach((tap, value) -> first[tap] = value);
        newton = new Newton(
                symmetry,
                first,
                List.of(new ResidualTerm(residuals), new GainTerm(gains), this.stopband, new PinTerm(pins)));
    }

    /**
     * Returns the best taps found. They miss the limits if no taps that meet them were found, so measure them.
     *
     * @param cap on the stopband's peak, relative to the gain at 0; infinite for none
     */
    public double[] run(Goal goal, double cap) {
        boolean met = newton.reachLimits(1e-4, taps -> {
            report("meeting the limits");
            return stopband.energy(taps);
        });
        if (!met) {
            return newton.taps();
        }
        if (goal == Goal.ENERGY && cap == Double.POSITIVE_INFINITY) {
            return descend(gap -> false);
        }
        stopband.minimizePeak();
        newton.bound = 1.2 * stopband.peak(newton.taps());
        descend(gap -> switch (goal) {
            case ENERGY -> peak() < 0.99 * cap;
            case BALANCED -> gap < 0.02 && peak() < cap;
            case PROBE -> gap < 0.1 && (peak() < cap || peak() * Math.exp(-gap) > cap);
            case PEAK -> false;
        });
        if (goal == Goal.PROBE || goal == Goal.PEAK || !(peak() < cap)) {
            return newton.taps();
        }
        stopband.minimizeEnergyUnder(goal == Goal.BALANCED ? Math.min(cap, BALANCE * peak()) : cap);
        return descend(gap -> false);
    }

    private double[] descend(DoublePredicate enough) {
        return newton.descend(gap -> {
            report("refining");
            return enough.test(gap);
        });
    }

    private double peak() {
        return stopband.peak(newton.taps()) / Vectors.sum(newton.taps());
    }

    private void report(String phase) {
        progress.accept(
                newton.taps().length + " taps, " + phase + Numbers.format(": stopband %.1f dB", Vectors.db(peak())));
    }
}
