package dev.polyband.effects.internal.voice;

/**
 * Estimates the speech in the high bands, where a voice is breath and has no harmonics to follow. Each group of bands
 * gets one ratio of speech to noise. It comes from the mean of {@code noise/(power + c·noise)}, which a loud tone in one
 * band hardly moves.
 */
final class GroupSmoother extends Part<Grid> {
    private static final double GROUP_HZ = 750;
    private static final double SMOOTH_SECONDS = 0.012;
    /** The {@code c} above. */
    private static final float KNEE = 4f;
    /** The least ratio of speech to noise, which is what the cepstrum gives in noise alone. */
    private static final float LEAST = 0.022f;

    private final int first;
    private final int width = (int) Math.round(GROUP_HZ / grid.middle.widthHz());
    private final float share = grid.share(SMOOTH_SECONDS);
    private final float[] absences = powers();
    private final float[] means;

    /** Serves the bands from {@code first} up. */
    GroupSmoother(Grid grid, int first) {
        super(grid);
        this.first = first;
        means = row((grid.size - first + width - 1) / width, 0);
    }

    /** Writes this smoother's bands of {@code speech}. */
    void smooth(float[] power, float[] noise, float[] speech) {
        for (int k = first; k < absences.length; k++) {
            absences[k] = noise[k] / (power[k] + KNEE * noise[k]);
        }
        for (int g = 0; g < means.length; g++) {
            int from = first + g * width;
            int to = Math.min(absences.length, from + width);
            means[g] += share * (Rows.sum(absences, from, to) / (to - from) + Rows.SILENCE - means[g]);
            float ratio = 1 / means[g] - KNEE - 1;
            ratio = ratio > LEAST ? ratio : LEAST;
            for (int k = from; k < to; k++) {
                speech[k] = ratio * noise[k];
            }
        }
    }
}
