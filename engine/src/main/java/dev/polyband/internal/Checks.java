package dev.polyband.internal;

import java.util.Objects;

/** Argument checks whose messages name the bad value. They allocate only to throw. */
public final class Checks {
    /** A sample or a band's value above this counts as a fault, as NaN does. */
    public static final float LARGEST_SOUND = 0x1p60f;

    private Checks() {}

    /** Returns {@code value} if it lies from {@code min} to {@code max}, inclusive. */
    public static int inRange(String name, int value, int min, int max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(name + " must be from " + min + " to " + max + ", not " + value);
        }
        return value;
    }

    /** Checks that there is one array a channel, and that each holds the range. */
    public static void audio(float[][] audio, int channels, int offset, int length) {
        if (audio.length != channels) {
            throw new IllegalArgumentException("the stream has " + channels + " channels, but got " + audio.length);
        }
        for (float[] channel : audio) {
            Objects.checkFromIndexSize(offset, length, channel.length);
        }
    }

    /** Returns a copy of some taps, if floats can hold them. */
    public static double[] taps(String name, double[] taps) {
        double[] copy = taps.clone();
        for (int n = 0; n < copy.length; n++) {
            if (!Float.isFinite((float) copy[n])) {
                throw new IllegalArgumentException("tap " + n + " of " + name + " is " + copy[n]);
            }
        }
        return copy;
    }

    /** Returns the factor on both halves of a bank that makes its gain 1, unless the gain is so small beside the taps' energy that errors would drown the signal. */
    public static double unitGainFactor(double gain, double energy, int delay) {
        if (!(gain > 0.01 * energy)) {
            throw new IllegalArgumentException("these taps pass next to nothing at a delay of " + delay
                    + ", so no scale gives unit gain; for symmetric taps, the delay is their number less one");
        }
        return 1 / Math.sqrt(gain);
    }

    public static void oneForEachBand(float[] values, int bandCount) {
        if (values.length != bandCount) {
            throw new IllegalArgumentException("expected " + bandCount + " values, one a band, not " + values.length);
        }
    }
}
