package dev.polyband.effects;

import dev.polyband.SubbandLayout;
import java.util.Arrays;

/**
 * Follows the noise power in each band of one channel, after Gerkmann and Hendriks (2012): a frame counts as far as it
 * is unlikely to hold signal. That alone would take a sudden, lasting rise for signal, so the estimate is also held
 * above the least power of the last one to two tracking times.
 */
final class NoiseTracker {
    /** The signal-to-noise ratio that signal is assumed to have: 12 dB. */
    private static final float SIGNAL_RATIO = 16;

    private static final double SMOOTH_MS = 60;
    private static final double MINIMUM_SECONDS = 0.5;
    /** A band at this power is digitally silent, which says nothing of the noise to come. */
    private static final float SILENCE = 1e-20f;

    private final float tracking;
    private final float smoothing;
    private final int risingFrames;
    private final int learningFrames;
    private final int windowFrames;
    private final float[] noise;
    private final float[] smoothed;
    private final float[] least;
    private final float[] leastBefore;
    private int framesHeard;
    private int framesInWindow;

    NoiseTracker(SubbandLayout layout, double trackMs) {
        double rateHz = layout.frameRateHz();
        tracking = (float) Levels.smoothing(trackMs, rateHz);
        smoothing = (float) Levels.smoothing(SMOOTH_MS, rateHz);
        // Sound takes half the bank's delay to reach the bands in full.
        risingFrames = (int) Math.ceil(0.55 * layout.delaySamples() / layout.sampleRateHz() * rateHz);
        learningFrames = risingFrames + (int) Math.ceil(2 * SMOOTH_MS / 1000 * rateHz);
        windowFrames = (int) Math.ceil(Math.max(MINIMUM_SECONDS, trackMs / 1000) * rateHz);
        int bands = layout.bands().size();
        noise = new float[bands];
        smoothed = new float[bands];
        least = new float[bands];
        leastBefore = new float[bands];
    }

    /** Takes one frame's powers, and returns the tracker's own array of noise powers. */
    float[] follow(float[] power) {
        if (isSilent(power)) {
            return noise;
        }
        if (framesHeard < learningFrames) {
            float share = 1f / Math.max(1, ++framesHeard - risingFrames);
            for (int k = 0; k < noise.length; k++) {
                noise[k] = Levels.flush(noise[k] + share * (power[k] - noise[k]));
                smoothed[k] = noise[k];
                least[k] = noise[k];
            }
            return noise;
        }
        for (int k = 0; k < noise.length; k++) {
            smoothed[k] = Levels.flush(smoothed[k] + smoothing * (power[k] - smoothed[k]));
            least[k] = Math.min(least[k], smoothed[k]);
            float ratio = Math.min(30, power[k] / (noise[k] + Levels.TINY));
            float odds = (float) Math.exp(ratio * SIGNAL_RATIO / (1 + SIGNAL_RATIO)) / (1 + SIGNAL_RATIO);
            float followed = noise[k] + tracking * (power[k] - noise[k]) / (1 + odds);
            float lowest = Math.min(least[k], leastBefore[k]);
            noise[k] = Levels.flush(Math.max(lowest, Math.min(followed, 4 * smoothed[k])));
        }
        if (++framesInWindow == windowFrames) {
            framesInWindow = 0;
            System.arraycopy(least, 0, leastBefore, 0, least.length);
            System.arraycopy(smoothed, 0, least, 0, least.length);
        }
        return noise;
    }

    private static boolean isSilent(float[] power) {
        for (float value : power) {
            if (value > SILENCE) {
                return false;
            }
        }
        return true;
    }

    void copy(NoiseTracker other) {
        System.arraycopy(other.noise, 0, noise, 0, noise.length);
        System.arraycopy(other.smoothed, 0, smoothed, 0, noise.length);
        System.arraycopy(other.least, 0, least, 0, noise.length);
        System.arraycopy(other.leastBefore, 0, leastBefore, 0, noise.length);
        framesHeard = other.framesHeard;
        framesInWindow = 0;
    }

    void reset() {
        Arrays.fill(noise, 0);
        Arrays.fill(leastBefore, 0);
        framesHeard = 0;
        framesInWindow = 0;
    }
}
