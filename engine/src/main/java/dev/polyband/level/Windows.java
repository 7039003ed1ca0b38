package dev.polyband.level;

import java.util.Arrays;

/** The windows of a stream that are above the absolute gate, counted in classes of 0.01 LU, so that memory does not grow. */
final class Windows {
    private static final double GATE_LUFS = -70;
    private static final int CLASSES_PER_LU = 100;

    /** Up to +50 LUFS. Anything louder joins the last. */
    private static final int CLASSES = 120 * CLASSES_PER_LU;

    private final long[] counts = new long[CLASSES];
    private final double[] powers = new double[CLASSES];

    static double lufs(double power) {
        return -0.691 + 10 * Math.log10(power);
    }

    private static int classOf(double lufs) {
        return (int) Math.max(0, Math.min(CLASSES - 1, (lufs - GATE_LUFS) * CLASSES_PER_LU));
    }

    void add(double power) {
        double lufs = lufs(power);
        if (lufs > GATE_LUFS) {
            counts[classOf(lufs)]++;
            powers[classOf(lufs)] += power;
        }
    }

    /** Returns the loudness of the windows that are no further than {@code gateLu} below that of all. */
    double gatedLufs(double gateLu) {
        return lufsFrom(classOf(lufsFrom(0) - gateLu));
    }

    /** Returns the distance between two quantiles of those windows. */
    double spreadLu(double gateLu, double lowShare, double highShare) {
        int lowest = classOf(lufsFrom(0) - gateLu);
        return (double) (quantile(lowest, highShare) - quantile(lowest, lowShare)) / CLASSES_PER_LU;
    }

    private double lufsFrom(int lowest) {
        double power = 0;
        for (int i = lowest; i < CLASSES; i++) {
            power += powers[i];
        }
        return lufs(power / Math.max(1, countFrom(lowest)));
    }

    private long countFrom(int lowest) {
        long count = 0;
        for (int i = lowest; i < CLASSES; i++) {
            count += counts[i];
        }
        return count;
    }

    private int quantile(int lowest, double share) {
        long rank = Math.round(share * (countFrom(lowest) - 1));
        int i = lowest;
        for (long passed = counts[i]; passed <= rank && i < CLASSES - 1; passed += counts[i]) {
            i++;
        }
        return rank < 0 || counts[i] == 0 ? lowest : i;
    }

    void clear() {
        Arrays.fill(counts, 0);
        Arrays.fill(powers, 0);
    }
}
