package dev.polyband.level;

/**
 * BS.1770's filter for one channel: a shelf for the head, and a high-pass. The standard gives it at 48 kHz; these are the analogue
 * filters whose bilinear transforms those are.
 */
final class KWeighting {
    private static final double SHELF_HZ = 1681.974450955533;
    private static final double SHELF_Q = 0.7071752369554196;
    private static final double SHELF_GAIN = Math.pow(10, 3.999843853973347 / 20);
    private static final double SHELF_MIDDLE_GAIN = Math.pow(SHELF_GAIN, 0.4996667741545416);
    private static final double CORNER_HZ = 38.13547087602444;
    private static final double CORNER_Q = 0.5003270373238773;

    // The shelf's numerator and denominator, and the denominator of the high-pass, whose numerator is 1, -2, 1.
    private final double b0;
    private final double b1;
    private final double b2;
    private final double a1;
    private final double a2;
    private final double c1;
    private final double c2;

    // The last two inputs, outputs of the shelf, and outputs.
    private double x1;
    private double x2;
    private double y1;
    private double y2;
    private double z1;
    private double z2;

    private double energy;

    KWeighting(double rateHz) {
        double k = warped(SHELF_HZ, rateHz);
        double norm = 1 + k / SHELF_Q + k * k;
        b0 = (SHELF_GAIN + SHELF_MIDDLE_GAIN * k / SHELF_Q + k * k) / norm;
        b1 = 2 * (k * k - SHELF_GAIN) / norm;
        b2 = (SHELF_GAIN - SHELF_MIDDLE_GAIN * k / SHELF_Q + k * k) / norm;
        a1 = 2 * (k * k - 1) / norm;
        a2 = (1 - k / SHELF_Q + k * k) / norm;
        k = warped(CORNER_HZ, rateHz);
        norm = 1 + k / CORNER_Q + k * k;
        c1 = 2 * (k * k - 1) / norm;
        c2 = (1 - k / CORNER_Q + k * k) / norm;
    }

    /** At a rate too low for a corner, it moves to the top of the band. */
    private static double warped(double hz, double rateHz) {
        return Math.tan(Math.PI * Math.min(hz / rateHz, 0.49));
    }

    void add(float[] samples, int offset, int length) {
        double x1 = this.x1;
        double x2 = this.x2;
        double y1 = this.y1;
        double y2 = this.y2;
        double z1 = this.z1;
        double z2 = this.z2;
        double sum = energy;
        for (int n = offset; n < offset + length; n++) {
            double x = samples[n];
            // The latest output comes last, so that the next sample waits for the fewest operations.
            double y = b0 * x + b1 * x1 + b2 * x2 - a2 * y2 - a1 * y1;
            double z = y - 2 * y1 + y2 - c2 * z2 - c1 * z1;
            sum += z * z;
            x2 = x1;
            x1 = x;
            y2 = y1;
            y1 = y;
            z2 = z1;
            z1 = z;
        }
        this.x1 = x1;
        this.x2 = x2;
        this.y1 = y1;
        this.y2 = y2;
        this.z1 = z1;
        this.z2 = z2;
        energy = sum;
    }

    /** Returns the sum of the squared outputs since the last call, or 0 if a sample was not finite. */
    double takeEnergy() {
        double taken = energy;
        energy = 0;
        if (!Double.isFinite(taken)) {
            reset();
            return 0;
        }
        // Decay would otherwise reach slow subnormals.
        if (Math.abs(y1) + Math.abs(y2) < 1e-30) {
            y1 = 0;
            y2 = 0;
        }
        if (Math.abs(z1) + Math.abs(z2) < 1e-30) {
            z1 = 0;
            z2 = 0;
        }
        return taken;
    }

    void reset() {
        x1 = 0;
        x2 = 0;
        y1 = 0;
        y2 = 0;
        z1 = 0;
        z2 = 0;
        energy = 0;
    }
}
