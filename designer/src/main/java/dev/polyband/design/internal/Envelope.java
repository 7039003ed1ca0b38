package dev.polyband.design.internal;

import java.util.Arrays;

/** The upper outline of an error, by which an eigenfilter's weights grow. */
public final class Envelope {
    private Envelope() {}

    /** Joins the local maxima by straight lines, and stays level outside them. */
    public static double[] of(double[] error) {
        double[] envelope = new double[error.length];
        int previous = -1;
        for (int i = 0; i < error.length; i++) {
            if (error[i] >= error[Math.max(0, i - 1)] && error[i] >= error[Math.min(error.length - 1, i + 1)]) {
                double from = error[previous < 0 ? i : previous];
                for (int j = previous + 1; j <= i; j++) {
                    envelope[j] = from + (error[i] - from) * (j - previous) / (i - previous);
                }
                previous = i;
            }
        }
        Arrays.fill(envelope, previous, error.length, error[previous]);
        return envelope;
    }
}
