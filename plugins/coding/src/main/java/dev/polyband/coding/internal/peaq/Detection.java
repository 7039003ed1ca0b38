package dev.polyband.coding.internal.peaq;

import java.util.Arrays;

/** The chance that a difference is heard in one frame, and its size in steps of the least audible one, for all channels (4.7). */
final class Detection {
    private static final double DB = 10 / Math.log(10);

    /** By band, the most of any channel. A chance of {@code 1 − 2^−x} is kept as {@code x}. */
    private final double[] exponents;

    private final double[] steps;

    Detection(int bands) {
        exponents = new double[bands];
        steps = new double[bands];
    }

    void clear() {
        Arrays.fill(exponents, 0);
        Arrays.fill(steps, 0);
    }

    /** Takes one channel's excitations. */
    void take(double[] reference, double[] test) {
        for (int k = 0; k < steps.length; k++) {
            double referenceDb = DB * Math.log(reference[k]);
            double testDb = DB * Math.log(test[k]);
            double level = 0.3 * Math.max(referenceDb, testDb) + 0.7 * testDb;
            if (level > 0) {
                double step = stepDb(level);
                double error = referenceDb - testDb;
                double square = error * error / (step * step);
                exponents[k] = Math.max(exponents[k], square * square * (error > 0 ? 1 : square));
                steps[k] = Math.max(steps[k], Math.floor(Math.abs(error)) / step);
            }
        }
    }

    /** The least audible change of a level (74). */
    private static double stepDb(double db) {
        return 5.95072 * Math.exp(1.71332 * Math.log(6.39468 / db))
                + db * (0.0550197 + db * (-0.00102438 + db * (5.05622e-6 + db * 9.01033e-11)))
                - 0.198719;
    }

    double chance() {
        return 1 - Math.pow(2, -Arrays.stream(exponents).sum());
    }

    double steps() {
        return Arrays.stream(steps).sum();
    }
}
