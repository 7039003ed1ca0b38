package dev.polyband.coding.internal.adaptive;

/** A Butterworth high-pass of the fourth order, of whose output only the power is wanted. */
final class HighPass {
    /** Keeps silence from decaying into slow subnormals. */
    private static final double OFFSET = 1e-20;

    /** The section {@code gain·(1 − z⁻¹)² / (1 + a1·z⁻¹ + a2·z⁻²)}. */
    private record Section(double gain, double a1, double a2) {
        static Section of(double cutoff, double poleAngle) {
            double k = Math.tan(Math.PI * cutoff);
            double damping = 2 * k * Math.sin(poleAngle);
            double gain = 1 / (1 + damping + k * k);
            return new Section(gain, 2 * (k * k - 1) * gain, (1 - damping + k * k) * gain);
        }
    }

    private final Section first;
    private final Section second;
    private double u1;
    private double u2;
    private double v1;
    private double v2;

    /** The cutoff is a share of the sample rate. */
    HighPass(double cutoff) {
        first = Section.of(cutoff, Math.PI / 8);
        second = Section.of(cutoff, 3 * Math.PI / 8);
    }

    /** Filters the next samples, and returns their mean square. */
    float power(float[] audio, int from, int count) {
        double sum = 0;
        for (int n = from; n < from + count; n++) {
            double u = audio[n] + OFFSET - first.a2 * u2 - first.a1 * u1;
            double v = u - 2 * u1 + u2 + OFFSET - second.a2 * v2 - second.a1 * v1;
            double y = v - 2 * v1 + v2;
            sum += y * y;
            u2 = u1;
            u1 = u;
            v2 = v1;
            v1 = v;
        }
        double gain = first.gain * second.gain;
        return (float) (gain * gain * sum / count);
    }
}
