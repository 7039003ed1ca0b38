package dev.polyband.effects.internal.voice;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Turns down the echo that the filter leaves, by the gain {@code error/(error + residue)} in each band. While the near
 * end talks, the residue is a fair estimate; otherwise it is a generous one. Comfort noise, a little below the room's
 * own, fills in for what is taken away.
 */
final class Suppressor {
    private static final double ERROR_SECONDS = 0.008;
    private static final double ECHO_SECONDS = 0.13;
    /** The residue, as multiples of the filter's doubt and of the usual leak; and what is added when nobody talks. */
    private static final float TALK_DOUBT = 3f;

    private static final float TALK_LEAK = 1.5f;
    private static final float ALONE_DOUBT = 30f;
    private static final float ALONE_ECHO = 60f;
    /** The power of the comfort noise, as a share of the room's. */
    private static final float COMFORT = 0.45f;

    private static final float MOST_RESIDUE = 0.05f;
    private static final double NOISE_SECONDS = 4;
    private static final double SLOW_SECONDS = 0.1;
    private static final double CLOSE_SECONDS = 0.02;
    private static final int RANDOM_VALUES = 8192;

    private final RecentMinimum minimum;
    private final float[] room;
    private final float[] errorPower;
    private final float[] slowPower;
    private final float[] echoPower;
    private final float[] values;
    private final float[] gains;
    private final ComplexRow comfort;
    private final float[] random;
    private final float errorShare;
    private final float echoShare;
    private final float slowShare;
    private final float closeShare;
    private final float comfortScale;
    private final int settlingFrames;
    private int framesHeard;
    /** From 0 while the near end talks to 1 while it does not. */
    private float alone;

    private int seed;

    Suppressor(EchoShape shape) {
        minimum = new RecentMinimum(shape.bands, shape.frames(NOISE_SECONDS));
        room = new float[shape.bands];
        errorPower = new float[shape.bands];
        slowPower = new float[shape.bands];
        echoPower = new float[shape.bands];
        values = new float[shape.bands];
        gains = new float[shape.bands];
        comfort = new ComplexRow(shape.bands);
        random = new float[RANDOM_VALUES + shape.bands];
        SplittableRandom source = new SplittableRandom(1);
        for (int i = 0; i < random.length; i++) {
            random[i] = (float) source.nextGaussian();
        }
        errorShare = shape.share(ERROR_SECONDS);
        echoShare = shape.share(ECHO_SECONDS);
        slowShare = shape.share(SLOW_SECONDS);
        closeShare = shape.share(CLOSE_SECONDS);
        // Synthesis keeps only one part in `oversampling` of the power of independent values.
        comfortScale = COMFORT * shape.oversampling / 2;
        settlingFrames = shape.frames(2 * SLOW_SECONDS) + 12;
        reset();
    }

    /** Returns the least power that has lately been left, summed over the bands. */
    float noisePower() {
        return framesHeard < settlingFrames ? 0 : Rows.sum(minimum.least);
    }

    /** Follows the levels of a frame of the filter's output, whether or not it is then suppressed. */
    void listen(ComplexRow error, float[] echo, boolean talks) {
        error.power(values);
        Rows.follow(errorPower, values, errorShare);
        Rows.follow(slowPower, values, slowShare);
        framesHeard = Rows.isSilent(values) ? 0 : Math.min(framesHeard + 1, settlingFrames);
        Rows.follow(echoPower, echo, echoShare);
        if (framesHeard == settlingFrames) {
            minimum.add(slowPower);
            followRoom();
        }
        alone = talks ? 0 : alone + closeShare * (1 - alone);
    }

    /** Under a far end that never pauses, the minimum is residue. So the room's noise rises only while the echo is faint. */
    private void followRoom() {
        float[] least = minimum.least;
        float spread = 0.1f * Rows.sum(echoPower) / values.length;
        for (int k = 0; k < values.length; k++) {
            values[k] = least[k] - MOST_RESIDUE * (echoPower[k] + spread);
        }
        Rows.raise(room, values, 1);
        Rows.lower(room, least, 1);
    }

    /** Suppresses the frame that it last listened to. The microphone's newest total power limits the comfort noise. */
    void apply(ComplexRow error, float[] doubt, float leak, float heardPower) {
        float weight = alone * alone * alone;
        Rows.scale(values, doubt, TALK_DOUBT + weight * ALONE_DOUBT);
        Rows.add(values, echoPower, TALK_LEAK * leak + weight * ALONE_ECHO);
        // Distortion falls in other bands than the echo that causes it.
        float spread = weight * ALONE_ECHO * leak * Rows.sum(echoPower) / values.length;
        for (int k = 0; k < gains.length; k++) {
            gains[k] = errorPower[k] / (errorPower[k] + values[k] + spread);
        }
        error.scale(error, gains);
        if (framesHeard == settlingFrames) {
            addComfort(error, heardPower);
        }
    }

    private void addComfort(ComplexRow output, float heardPower) {
        Rows.copy(values, room);
        Rows.lower(values, errorPower, 2);
        float scale = comfortScale * Math.min(1, 4 * heardPower / (Rows.sum(values) + Rows.SILENCE));
        for (int k = 0; k < values.length; k++) {
            values[k] = (1 - gains[k]) * (float) Math.sqrt(scale * values[k]);
        }
        draw(comfort.real);
        draw(comfort.imag);
        comfort.scale(comfort, values);
        output.add(comfort, 1);
    }

    private void draw(float[] row) {
        seed = seed * 1_664_525 + 1_013_904_223;
        System.arraycopy(random, (seed >>> 16) % RANDOM_VALUES, row, 0, row.length);
    }

    void copy(Suppressor other) {
        minimum.copy(other.minimum);
        Rows.copy(room, other.room);
        Rows.copy(errorPower, other.errorPower);
        Rows.copy(slowPower, other.slowPower);
        Rows.copy(echoPower, other.echoPower);
        framesHeard = other.framesHeard;
        alone = other.alone;
        seed = other.seed;
    }

    void reset() {
        minimum.reset();
        Rows.clear(room);
        Arrays.fill(errorPower, Rows.SILENCE);
        Arrays.fill(slowPower, Rows.SILENCE);
        Arrays.fill(echoPower, Rows.SILENCE);
        framesHeard = 0;
        alone = 0;
        seed = 0;
    }
}
