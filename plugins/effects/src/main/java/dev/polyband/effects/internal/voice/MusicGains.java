package dev.polyband.effects.internal.voice;

/**
 * Gains for music, which has no one pitch to follow: the Wiener gain {@code 1 − noise/power}, with the power averaged over
 * time. The average is at least a share of the present power, so an attack opens its bands at once.
 */
final class MusicGains extends GainRule {
    private static final double AVERAGE_SECONDS = 0.045;
    private static final float NOISE_BIAS = 1.1f;
    private static final float ATTACK = 0.25f;
    /** The weight of each neighbouring band. */
    private static final float NEIGHBOURS = 0.2f;

    private final float[] average = powers();
    private final float share = grid.share(AVERAGE_SECONDS);

    MusicGains(Grid grid) {
        super(grid);
    }

    @Override
    void gains(float[] power, float[] noise, float[] gains) {
        Rows.follow(average, power, share);
        Rows.raise(average, power, ATTACK);
        for (int k = 0; k < gains.length; k++) {
            gains[k] = 1 - NOISE_BIAS * withNeighbours(noise, k) / withNeighbours(average, k);
        }
    }

    private static float withNeighbours(float[] powers, int k) {
        float beside = powers[Math.max(0, k - 1)] + powers[Math.min(powers.length - 1, k + 1)];
        return (1 - 2 * NEIGHBOURS) * powers[k] + NEIGHBOURS * beside;
    }
}
