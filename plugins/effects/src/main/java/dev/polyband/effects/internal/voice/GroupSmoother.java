package dev.polyband.effects.internal.voice;

/**
 * Estimates the speech in the high bands, where a voice is breath and has no harmonics to follow. Each group of bands
 * gets one ratio of speech to noise. It comes from the mean of {@code noise/(power + c·noise)}, which a loud tone in one
 * band hardly moves.
 */
final class GroupSmoother {
    private static final double GROUP_HZ = 750;
    private static final double SMOOTH_SECONDS = 0.012;
    /** The {@code c} above. */
    private static final float KNEE = 4f;
    /** The least ratio of speech to noise, which is what the cepstrum gives in noise alone. */
    private static final float LEAST = 0.022f;

    private final int first;
    private final int width;
    private final float share;
    private final float[] absences;
    private final float[] means;

    /** Serves the bands from {@code first} up. */
    GroupSmoother(Grid grid, int first) {
        this.first = first;
        width = (int) Math.round(GROUP_HZ / grid.bands.get(grid.size / 2).widthHz());
        share = grid.share(SMOOTH_SECONDS);
        absences = new float[grid.size];
        means = new float[(grid.size - first + width - 1) / width];
        reset();
    }

    /** Writes this smoother's bands of {@code speech}. */
    void smooth(float[] power, float[] noise, float[] speech) {
        float[] absent = absences;
        for (int k = first; k < absent.length; k++) {
            absent[k] = noise[k] / (power[k] + KNEE * noise[k]);
        }
        for (int g = 0; g < means.length; g++) {
            int from = first + g * width;
            int to = Math.min(absent.length, from + width);
            means[g] += share * (Rows.sum(absent, from, to) / (to - from) + Rows.SILENCE - means[g]);
            float ratio = 1 / means[g] - KNEE - 1;
            ratio = ratio > LEAST ? ratio : LEAST;
            for (int k = from; k < to; k++) {
                absent[k] = ratio;
            }
        }
        for (int k = first; k < absent.length; k++) {
            speech[k] = absent[k] * noise[k];
        }
    }

    void reset() {
        Rows.clear(means);
    }
}
