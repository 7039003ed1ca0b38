package dev.polyband.effects.internal.voice;

/**
 * Takes the noise to the floor between phrases. Gains that are gentle enough for speech let the chance peaks of noise
 * through, as warble. So when no part of the spectrum has lately been clearly above the noise, each gain is raised to a
 * higher power, which leaves one near 1 as it is.
 */
final class Pauses extends Part<Grid> {
    private static final double SMOOTH_SECONDS = 0.016;
    /** The mean ratio of power to noise at which talk begins, and how much more makes it certain. */
    private static final float RATIO = 1.55f;

    private static final float RAMP = 0.7f;
    private static final double RELEASE_SECONDS = 0.15;

    private final int[] edges = grid.edges(0, 1200, 4000, 8000);
    private final float[] means = row(edges.length - 1, 0);
    private final float[] ratios = new float[edges[means.length]];
    private final float smoothing = grid.share(SMOOTH_SECONDS);
    private final float releaseStep = (float) (grid.stepSeconds / RELEASE_SECONDS);
    /** From 1 while someone talks to 0 in a pause. */
    private float talk = 1;

    Pauses(Grid grid) {
        super(grid);
    }

    /** Changes a step's gains, which lie between the floor and 1. */
    void deepen(float[] power, float[] noise, float[] gains, float floor) {
        Rows.divide(ratios, power, noise);
        float highest = 0;
        for (int g = 0; g < means.length; g++) {
            means[g] += smoothing * (Rows.sum(ratios, edges[g], edges[g + 1]) / (edges[g + 1] - edges[g]) - means[g]);
            highest = Math.max(highest, means[g]);
        }
        talk = Math.max(Math.min(1, (highest - RATIO) / RAMP), Math.max(0, talk - releaseStep));
        if (talk < 1) {
            for (int k = 0; k < gains.length; k++) {
                float gain = gains[k];
                gains[k] = Math.max(floor, gain * (talk + (1 - talk) * gain * gain * gain));
            }
        }
    }

    void takeOver(Pauses other) {
        talk = other.talk;
    }

    void reset() {
        resetRows();
        talk = 1;
    }
}
