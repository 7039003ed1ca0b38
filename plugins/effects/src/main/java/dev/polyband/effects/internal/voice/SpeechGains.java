package dev.polyband.effects.internal.voice;

/**
 * Gains for speech in narrow bands. The power above the noise is smoothed by a {@link CepstralSmoother}, or in the
 * high bands by a {@link GroupSmoother}, and gives a Wiener gain. A second
 * step applies that gain to the present power, which sharpens onsets, and gives the Wiener gain {@code w}. The result is
 * {@code √(w² + c·w·noise/power)}, which is close to Ephraim and Malah's gain for the logarithm of the amplitude.
 */
final class SpeechGains extends GainRule {
    private static final float NOISE_BIAS = 1.4f;
    /** The least power of speech, as a share of the noise's. */
    private static final float LEAST_SPEECH = 0.0067f;

    private static final float LIFT = 1.1f;
    private static final float LIFT_NARROW = 1.4f;
    private static final float SECOND_STEP = 0.75f;
    /** The {@code c} above. */
    private static final float SOFTNESS = 0.18f;

    private static final double STRETCH_HZ = 8200;
    /** The share of the power above the noise that counts as speech without waiting for the smoother. */
    private static final float SURE = 0.06f;

    private final CepstralSmoother low;
    private final GroupSmoother high;

    private final float[] lifts;
    private final float[] unwanted = powers();
    private final float[] excess = powers();
    private final float[] speech = powers();

    SpeechGains(Grid grid) {
        super(grid);
        int count = Integer.highestOneBit((int) Math.min(grid.size, STRETCH_HZ / grid.middle.widthHz()));
        low = new CepstralSmoother(grid, count);
        high = new GroupSmoother(grid, count);
        // A mean of logarithms lies below that of the powers, and more so the more they vary.
        lifts = grid.byFreedom(grid.stepSeconds / grid.framesALook, n -> LIFT + LIFT_NARROW / n);
    }

    @Override
    void gains(float[] power, float[] noise, float[] gains) {
        Rows.scale(unwanted, noise, NOISE_BIAS);
        for (int k = 0; k < excess.length; k++) {
            excess[k] = Math.max(power[k] - unwanted[k], LEAST_SPEECH * unwanted[k]);
        }
        low.smooth(excess, speech);
        high.smooth(power, unwanted, speech);
        for (int k = 0; k < gains.length; k++) {
            gains[k] = Math.max(speech[k] * lifts[k], SURE * excess[k]);
        }
        for (int k = 0; k < gains.length; k++) {
            gains[k] *= 1 - SECOND_STEP + SECOND_STEP * power[k] / (gains[k] + unwanted[k]);
        }
        for (int k = 0; k < gains.length; k++) {
            gains[k] /= gains[k] + unwanted[k];
        }
        for (int k = 0; k < gains.length; k++) {
            gains[k] = (float) Math.sqrt(gains[k] * (gains[k] + SOFTNESS * unwanted[k] / power[k]));
        }
    }

    @Override
    boolean isVoiced() {
        return low.isVoiced();
    }

    @Override
    void reset() {
        low.reset();
        high.resetRows();
    }
}
