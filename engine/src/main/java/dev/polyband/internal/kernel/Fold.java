package dev.polyband.internal.kernel;

import org.jspecify.annotations.Nullable;

/**
 * A sum of two runs in a row, one ascending and one descending: {@code out[i] = upGain·in[up + i] + downGain·in[down −
 * i]} for {@code i < count}. {@code upGain} is 1, or 0 for a plain mirror image, and {@code downGain} is ±1.
 *
 * @param plus a second fold of the same count to add, with no third
 */
public record Fold(
        int count,
        int up,
        int upGain,
        int down,
        int downGain,
        @Nullable Fold plus) {
    public Fold(int count, int up, int upGain, int down, int downGain) {
        this(count, up, upGain, down, downGain, null);
    }
}
