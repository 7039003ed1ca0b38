package dev.polyband.effects.internal.voice;

/**
 * Gains for speech in bands that are too wide to show its harmonics, where little can be won while someone speaks. A gentle
 * Wiener gain follows the power closely, and a slower one takes the band to the floor once only noise is left.
 */
final class WideGains extends GainRule {
    private static final double QUICK_SECONDS = 0.0035;
    private static final double SLOW_SECONDS = 0.012;
    /** The shares of the noise that the two gains subtract, and the excess at which the slower one is a half. */
    private static final float QUICK_NOISE = 0.45f;

    private static final float SLOW_NOISE = 0.75f;
    private static final float KNEE = 0.3f;

    private final float[] quick = powers();
    private final float[] slow = powers();
    private final float[] presence = powers();
    private final float quickShare = grid.share(QUICK_SECONDS);
    private final float slowShare = grid.share(SLOW_SECONDS);
    private final int speechBands = Math.max(1, grid.bandsBelow(4000));

    WideGains(Grid grid) {
        super(grid);
    }

    @Override
    void gains(float[] power, float[] noise, float[] gains) {
        Rows.follow(quick, power, quickShare);
        Rows.follow(slow, power, slowShare);
        Rows.divide(presence, slow, noise);
        for (int k = 0; k < gains.length; k++) {
            float excess = Math.max(0, presence[k] - SLOW_NOISE);
            presence[k] = excess / (excess + KNEE);
        }
        // Speech in some bands makes it likely in the others.
        float everywhere = Rows.sum(presence, 0, speechBands) / speechBands;
        Rows.clamp(presence, everywhere, 1);
        for (int k = 0; k < gains.length; k++) {
            gains[k] = presence[k] * (1 - QUICK_NOISE * noise[k] / quick[k]);
        }
    }
}
