package dev.polyband.effects.internal.voice;

import dev.polyband.Subbands;
import java.util.Arrays;

/** The frames of a signal, by their numbers. It keeps the first ones for good, and the latest ones in a ring. */
final class History {
    /** By channel and place. */
    private final ComplexRow[][] frames;

    private final ComplexRow silence;
    private final int first;
    private final int latest;
    private long count;

    History(int channels, int bands, int first, int latest) {
        this.first = first;
        this.latest = latest;
        silence = new ComplexRow(bands);
        frames = new ComplexRow[channels][first + latest];
        for (ComplexRow[] places : frames) {
            Arrays.setAll(places, place -> new ComplexRow(bands));
        }
    }

    void add(Subbands block, int frame) {
        count++;
        for (int channel = 0; channel < frames.length; channel++) {
            ComplexRow row = frame(channel, count - 1);
            block.read(channel, frame, row.real, row.imag);
            row.limit();
        }
    }

    long count() {
        return count;
    }

    /** Returns a frame, which is silent if it is not kept or has not come yet. */
    ComplexRow frame(int channel, long number) {
        if (number < 0 || number >= count || (number >= first && number < count - latest)) {
            return silence;
        }
        return frames[channel][(int) (number < first ? number : first + number % latest)];
    }

    /** Takes the latest frames of another, whose ring may have another length. */
    void copy(History other) {
        count = other.count;
        for (int channel = 0; channel < frames.length; channel++) {
            for (long number = count - latest; number < count; number++) {
                frame(channel, number).copy(other.frame(channel, number));
            }
        }
    }

    void reset() {
        count = 0;
    }
}
