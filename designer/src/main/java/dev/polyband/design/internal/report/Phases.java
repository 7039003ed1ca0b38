package dev.polyband.design.internal.report;

/** The phase of a response, for plots. */
public final class Phases {
    private Phases() {}

    /** Returns it without jumps, from one index of an interleaved array up to another. Rounding noise is left out. */
    public static double[] degrees(double[] response, int from, int to) {
        double[] phases = new double[to - from];
        double phase = 0;
        for (int i = from; i < to; i++) {
            phase += Math.IEEEremainder(Math.atan2(response[2 * i + 1], response[2 * i]) - phase, 2 * Math.PI);
            phases[i - from] = Math.rint(1e7 * Math.toDegrees(phase)) / 1e7;
        }
        return phases;
    }
}
