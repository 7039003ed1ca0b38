package dev.polyband.coding.internal.peaq;

/** Tells which patterns are late enough to count (5.2.4.1, 5.2.4.2). */
final class Onset {
    private final Loudness loudness;
    private final int settling;
    private final int afterLoud;
    private long patterns;
    private long loudAt = -1;

    Onset(Pitches pitches, Loudness loudness) {
        this.loudness = loudness;
        settling = pitches.patterns(0.5);
        afterLoud = pitches.patterns(0.05);
    }

    /** Takes one channel's excitations. */
    void take(double[] reference, double[] test) {
        if (loudAt < 0 && loudness.isAudible(reference) && loudness.isAudible(test)) {
            loudAt = patterns;
        }
    }

    /** Whether the first half second is over. */
    boolean hasSettled() {
        return patterns >= settling;
    }

    /** Whether both signals have also been audible for a while. */
    boolean isLoud() {
        return hasSettled() && loudAt >= 0 && patterns >= loudAt + afterLoud;
    }

    void next() {
        patterns++;
    }
}
