package dev.polyband.effects.internal.pitch;

import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import java.util.Arrays;

/**
 * Cuts a frame into partials, each of which has a peak of power and the bands from trough to trough. The channels are heard
 * together. Frequencies are in band widths, and phases in turns.
 */
final class Partials {
    /** A partial whose power grows this many times in one frame is an onset. */
    private static final double RISE = 3;

    /** A trough with more than this share of the power of both its peaks is shallow. */
    private static final float SHALLOW = 0.5f;

    /** The ratio of frequencies that a partial may span by way of shallow troughs. */
    private static final float WIDEST = 1.3f;

    /** The bands that a slope may span, at the least, before it is cut. */
    private static final int LEAST_SLOPE = 8;

    /** Peaks that are this many bands apart leave each other's neighbours alone. */
    private static final int ROOM = 4;

    /** How far a tone turns in one frame, for each band width of its frequency. */
    final double step;

    /** This frame and the last, by channel and band. */
    float[][] real;

    float[][] imag;
    float[][] lastReal;
    float[][] lastImag;

    /** The partial that each band belongs to. */
    final int[] owners;

    int count;

    private float[] powers;
    private float[] lastPowers;

    /** Each band's sample times the conjugate of its last, summed over the channels. */
    private final float[] advanceReal;

    private final float[] advanceImag;

    /** The bands at which the power turns: a peak, a trough, a peak and so on. */
    private final int[] extremes;

    // By partial.
    private final int[] starts;
    private final int[] peaks;

    Partials(SubbandLayout layout) {
        int bands = layout.bands().size();
        step = layout.sampleRateHz() / 2 / bands / layout.frameRateHz();
        real = new float[layout.channels()][bands];
        imag = new float[layout.channels()][bands];
        lastReal = new float[layout.channels()][bands];
        lastImag = new float[layout.channels()][bands];
        // One more band, always silent, stands in for the missing neighbour at both ends.
        powers = new float[bands + 1];
        lastPowers = new float[bands + 1];
        advanceReal = new float[bands + 1];
        advanceImag = new float[bands + 1];
        extremes = new int[bands + 1];
        starts = new int[bands];
        peaks = new int[bands];
        owners = new int[bands];
    }

    /** Moves on to the next frame. */
    void read(Subbands block, int frame) {
        swap();
        Arrays.fill(powers, 0, owners.length, Levels.TINY);
        Arrays.fill(advanceReal, 0);
        Arrays.fill(advanceImag, 0);
        for (int channel = 0; channel < real.length; channel++) {
            block.read(channel, frame, real[channel], imag[channel]);
            addProducts(powers, real[channel], real[channel], imag[channel], imag[channel], 1);
            addProducts(advanceReal, real[channel], lastReal[channel], imag[channel], lastImag[channel], 1);
            addProducts(advanceImag, imag[channel], lastReal[channel], real[channel], lastImag[channel], -1);
        }
        join(findExtremes());
    }

    private void swap() {
        float[][] spare = lastReal;
        lastReal = real;
        real = spare;
        spare = lastImag;
        lastImag = imag;
        imag = spare;
        float[] sparePowers = lastPowers;
        lastPowers = powers;
        powers = sparePowers;
    }

    private static void addProducts(float[] sums, float[] a, float[] b, float[] c, float[] d, float sign) {
        for (int k = 0; k < a.length; k++) {
            sums[k] += a[k] * b[k] + sign * c[k] * d[k];
        }
    }

    /**
     * Finds the extremes without a branch, since in noise none could be predicted. A slope that is far longer than a tone's skirt
     * gets false ones, so that a smooth spectrum is stretched too.
     */
    private int findExtremes() {
        int found = 0;
        int run = 0;
        for (int k = 0; k < owners.length; k++) {
            int rises = Float.floatToRawIntBits(powers[k] - powers[k + 1]) >>> 31;
            int tooLong = (LEAST_SLOPE + (k >> 3) - run) >>> 31;
            int turns = ((found ^ rises ^ 1) & 1) | tooLong;
            extremes[found] = k;
            found += turns;
            run = (run + 1) & (turns - 1);
        }
        return found;
    }

    /** A click's spectrum is nearly flat. Cut at each ripple and pulled apart, it would ring, so shallow troughs do not count. */
    private void join(int found) {
        Arrays.fill(owners, 0);
        count = 1;
        peaks[0] = extremes[0];
        for (int i = 2; i < found; i += 2) {
            int trough = extremes[i - 1];
            int peak = extremes[i];
            float before = powers[peaks[count - 1]];
            if (powers[trough] < SHALLOW * before
                    || powers[trough] < SHALLOW * powers[peak]
                    || peak > WIDEST * starts[count - 1]) {
                owners[trough] = 1;
                starts[count] = trough;
                peaks[count++] = peak;
            } else if (powers[peak] > before) {
                peaks[count - 1] = peak;
            }
        }
        for (int k = 1; k < owners.length; k++) {
            owners[k] += owners[k - 1];
        }
    }

    int start(int partial) {
        return starts[partial];
    }

    int peak(int partial) {
        return peaks[partial];
    }

    /** Returns the power of a partial's peak and its two neighbours, which is nearly all of a tone's. */
    double power(int partial) {
        return around(powers, peak(partial));
    }

    boolean isOnset(int partial) {
        return power(partial) > RISE * around(lastPowers, peak(partial));
    }

    private double around(float[] values, int k) {
        return values[below(k)] + values[k] + values[k + 1];
    }

    private int below(int k) {
        return k == 0 ? owners.length : k - 1;
    }

    /** Returns the mean frequency since the last frame. The peak's neighbours count too, so that a glide passes smoothly between bands,
     * unless they may hold another partial. */
    double frequency(int partial) {
        int k = peak(partial);
        boolean crowded = (partial > 0 && k - peaks[partial - 1] < ROOM)
                || (partial + 1 < count && peaks[partial + 1] - k < ROOM);
        double turn = crowded
                ? Table.angle(advanceReal[k], advanceImag[k])
                : Table.angle(weighted(advanceReal, k), weighted(advanceImag, k));
        double offset = turn - (k + 0.5) * step;
        return k + 0.5 + (offset - Math.rint(offset)) / step;
    }

    private double weighted(float[] values, int k) {
        return (double) powers[below(k)] * values[below(k)]
                + (double) powers[k] * values[k]
                + (double) powers[k + 1] * values[k + 1];
    }

    /** Returns the turn from one band to the next, which tells how long before the frame's middle an onset was. */
    double slope(int partial) {
        double sumReal = 0;
        double sumImag = 0;
        for (int channel = 0; channel < real.length; channel++) {
            float[] re = real[channel];
            float[] im = imag[channel];
            for (int k = Math.max(0, peak(partial) - 1); k <= peak(partial) && k + 1 < re.length; k++) {
                sumReal += re[k + 1] * re[k] + im[k + 1] * im[k];
                sumImag += im[k + 1] * re[k] - re[k + 1] * im[k];
            }
        }
        return Table.angle(sumReal, sumImag);
    }

    /** Takes another's frame as the last one. */
    void follow(Partials other) {
        for (int channel = 0; channel < real.length; channel++) {
            System.arraycopy(other.real[channel], 0, real[channel], 0, owners.length);
            System.arraycopy(other.imag[channel], 0, imag[channel], 0, owners.length);
        }
        System.arraycopy(other.powers, 0, powers, 0, owners.length);
    }

    void reset() {
        for (int channel = 0; channel < real.length; channel++) {
            Arrays.fill(real[channel], 0);
            Arrays.fill(imag[channel], 0);
        }
        Arrays.fill(powers, 0);
    }
}
