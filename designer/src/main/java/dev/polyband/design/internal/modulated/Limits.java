package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;
import dev.polyband.reports.internal.Numbers;
import java.util.ArrayList;
import java.util.List;

/**
 * What a design must meet; infinite where it is free. The first three are amplitudes.
 *
 * @param distortion on {@code |T_0 − delay|}
 * @param alias on each {@code |T_l|}
 * @param peak on the stopband, relative to the gain at 0
 * @param overshootDb on the prototype's gain above that at 0
 * @param tiltDb on how far the outer bands' gains at 0 and π are from the prototype's
 */
public record Limits(double distortion, double alias, double peak, double overshootDb, double tiltDb) {
    /** What a limit of zero means in double arithmetic. */
    static final double EXACT = 1e-12;

    public static final double FREE = Double.POSITIVE_INFINITY;

    /** Leaves the prototype's shape free. */
    public Limits(double distortion, double alias, double peak) {
        this(distortion, alias, peak, FREE, FREE);
    }

    public Limits withPeak(double peak) {
        return new Limits(distortion, alias, peak, overshootDb, tiltDb);
    }

    public boolean isExact() {
        return distortion == 0 && alias == 0;
    }

    /**
     * Returns what to aim for next, where aiming for these limits overshot the {@code real} ones. A stopband that missed
     * by much is out of reach, and a lower aim would not help it.
     */
    Limits correctedFor(PrototypeFigures unpolished, PrototypeFigures polished, Limits real) {
        return new Limits(
                distortion * shortfall(unpolished.distortion(), real.distortion, 4),
                alias * shortfall(unpolished.alias(), real.alias, 4),
                peak * shortfall(polished.stopbandPeak(), real.peak, 1.1),
                overshootDb - 1.5 * Math.max(0, polished.overshootDb() - real.overshootDb),
                tiltDb - 1.5 * Math.max(0, polished.tiltDb() - real.tiltDb));
    }

    private static double shortfall(double reached, double limit, double hopeless) {
        return reached > limit && reached < hopeless * limit ? 0.995 * limit / reached : 1;
    }

    /** Describes each limit that some figures miss. */
    public List<String> misses(PrototypeFigures figures) {
        List<String> misses = misses(figures.stopbandPeak(), figures.distortion(), figures.alias());
        if (figures.overshootDb() > overshootDb) {
            misses.add(Numbers.miss("overshoot of", "%.3f dB", figures.overshootDb(), overshootDb));
        }
        if (figures.tiltDb() > tiltDb) {
            misses.add(Numbers.miss("tilt of", "%.3f dB", figures.tiltDb(), tiltDb));
        }
        return misses;
    }

    /** Describes each of the first three limits that is missed. */
    public List<String> misses(double reachedPeak, double reachedDistortion, double reachedAlias) {
        List<String> misses = new ArrayList<>();
        if (!(reachedPeak <= peak)) {
            misses.add(Numbers.miss("a stopband of", "%.2f dB", Vectors.db(reachedPeak), Vectors.db(peak)));
        }
        if (!(reachedDistortion <= Math.max(distortion, EXACT))) {
            misses.add(Numbers.miss("distortion of", "%.3e", reachedDistortion, distortion));
        }
        if (!(reachedAlias <= Math.max(alias, EXACT))) {
            misses.add(Numbers.miss("aliasing of", "%.3e", reachedAlias, alias));
        }
        return misses;
    }
}
