package dev.polyband.level;

import java.util.Arrays;

/**
 * Turns the gains that peaks need into a smooth one, which has fallen to each of them {@link #rampSamples} later.
 *
 * <p>The lowest need of the recent past is held, then released, and then averaged twice. An average of gains that are all low enough
 * is low enough. The averages are sums of integers, so they never drift, and the gain returns to exactly 1.
 */
final class GainPath {
    /** Keeps the second sum within a long. */
    static final int LONGEST_RAMP = 1 << 14;

    private static final long STEPS = 1L << 36;

    private int heldSamples;
    private double rise;
    private final long fullSum;
    private final double scale;

    // The needs that may yet be the lowest, as a ring that rises from first to last.
    private final float[] needs;
    private final long[] expiries;
    private int first;
    private int count;
    private long time;

    private double released = 1;

    // What the gain lacks of 1, in steps, and its running sum, for as many samples as each average takes in.
    private final long[] cuts;
    private final long[] sums;
    private int place;
    private long sum;
    private long sumOfSums;

    /** {@code rise} is the factor by which the gain may grow in a sample. */
    GainPath(int mostRampSamples, int holdSamples, int mostHoldSamples, double rise) {
        cuts = new long[mostRampSamples / 2 + 1];
        sums = new long[cuts.length];
        fullSum = STEPS * cuts.length * cuts.length;
        scale = 1.0 / fullSum;
        needs = new float[2 * Integer.highestOneBit(rampSamples() + mostHoldSamples + 1)];
        expiries = new long[needs.length];
        tune(holdSamples, rise);
    }

    void tune(int holdSamples, double newRise) {
        heldSamples = rampSamples() + holdSamples;
        rise = newRise;
    }

    int rampSamples() {
        return 2 * (cuts.length - 1);
    }

    /** Tells whether the gain is 1, and stays so until there is a need. Samples without one may then be left out. */
    boolean isAtRest() {
        return count == 0 && sumOfSums == 0;
    }

    /** Replaces each peak, or 0 for none, by the gain of that moment. */
    void follow(float[] peaks, int length, float ceiling) {
        for (int n = 0; n < length; n++) {
            double held = hold(peaks[n], ceiling);
            double risen = released * rise;
            released = risen < held ? risen : held;
            peaks[n] = smooth(released);
        }
    }

    private double hold(float peak, float ceiling) {
        int mask = needs.length - 1;
        time++;
        if (count > 0 && expiries[first] < time) {
            first = (first + 1) & mask;
            count--;
        }
        if (peak > 0) {
            float need = ceiling / peak;
            while (count > 0 && needs[(first + count - 1) & mask] >= need) {
                count--;
            }
            needs[(first + count) & mask] = need;
            expiries[(first + count) & mask] = time + heldSamples;
            count++;
        }
        return count == 0 ? 1 : needs[first];
    }

    private float smooth(double gain) {
        long cut = STEPS - (long) (gain * STEPS);
        sum += cut - cuts[place];
        cuts[place] = cut;
        sumOfSums += sum - sums[place];
        sums[place] = sum;
        place = place + 1 == cuts.length ? 0 : place + 1;
        return (float) ((fullSum - sumOfSums) * scale);
    }

    void reset() {
        Arrays.fill(cuts, 0);
        Arrays.fill(sums, 0);
        sum = 0;
        sumOfSums = 0;
        count = 0;
        released = 1;
    }

    /** The other has the same ramp, and the same longest hold. */
    void copy(GainPath other) {
        System.arraycopy(other.needs, 0, needs, 0, needs.length);
        System.arraycopy(other.expiries, 0, expiries, 0, expiries.length);
        System.arraycopy(other.cuts, 0, cuts, 0, cuts.length);
        System.arraycopy(other.sums, 0, sums, 0, sums.length);
        first = other.first;
        count = other.count;
        time = other.time;
        released = other.released;
        place = other.place;
        sum = other.sum;
        sumOfSums = other.sumOfSums;
    }
}
