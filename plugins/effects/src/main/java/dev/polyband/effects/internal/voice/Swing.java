package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * Tells whether a sound that was offered as noise swings in level as speech does: for a fifth of the time or more, it lies
 * 7 dB below its mean. A gain that takes that mean for the noise would remove much of a voice.
 */
final class Swing {
    static final String ADVICE = "rises and falls, as speech or unsteady noise does, so wanted sound may go with it";

    private static final double PART_SECONDS = 0.05;
    private static final int LEAST_PARTS = 8;
    private static final int SWING_DB = 7;
    private static final int LOWEST_DB = -160;

    /** The number of parts at each level, in whole decibels from the lowest. */
    private final int[] counts = new int[320];

    private final int stepsAPart;
    private int steps;
    private double partPower;
    private double allPower;

    Swing(double stepSeconds) {
        stepsAPart = Rows.steps(PART_SECONDS, stepSeconds);
    }

    /** Takes a step's total power. */
    void add(double power) {
        partPower += power / stepsAPart;
        if (++steps == stepsAPart) {
            counts[place(partPower)]++;
            allPower += partPower;
            partPower = 0;
            steps = 0;
        }
    }

    boolean isWide() {
        int parts = Arrays.stream(counts).sum();
        int lowLevels = Math.max(0, place(allPower / parts) - SWING_DB + 1);
        return parts >= LEAST_PARTS && 5L * Arrays.stream(counts, 0, lowLevels).sum() >= parts;
    }

    private int place(double power) {
        return (int) Math.max(0, Math.min(counts.length - 1, 10 * Math.log10(power) - LOWEST_DB));
    }

    void copy(Swing other) {
        System.arraycopy(other.counts, 0, counts, 0, counts.length);
        steps = other.steps;
        partPower = other.partPower;
        allPower = other.allPower;
    }

    void reset() {
        Arrays.fill(counts, 0);
        steps = 0;
        partPower = 0;
        allPower = 0;
    }
}
