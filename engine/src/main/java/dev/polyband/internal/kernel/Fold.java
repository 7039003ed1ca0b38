package dev.polyband.internal.kernel;

import org.jspecify.annotations.Nullable;

/**
 * A sum of two runs in a row, one ascending and one descending: {@code out[i] = upGain·in[up + i] + downGain·in[down −
 * i]} for {@code i < count}. {@code upGain} is 1, or 0 for a plain mirror image, and {@code downGain} is ±1. Build one as
 * in {@code Fold.of(count).ascendingFrom(0).minusDescendingFrom(last)}.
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
    /** Starts a fold of so many values, which then needs its descending run. */
    public static Fold of(int count) {
        return new Fold(count, 0, 0, 0, 0, null);
    }

    public Fold ascendingFrom(int first) {
        return new Fold(count, first, 1, down, downGain, plus);
    }

    public Fold plusDescendingFrom(int last) {
        return new Fold(count, up, upGain, last, 1, plus);
    }

    public Fold minusDescendingFrom(int last) {
        return new Fold(count, up, upGain, last, -1, plus);
    }

    public Fold adding(Fold second) {
        return new Fold(count, up, upGain, down, downGain, second);
    }

    /** Folds one row in plain Java, from the value {@code start} on. */
    void applyFrom(int start, float[] in, int inAt, float[] out, int outAt) {

        int downAt = inAt + down;
        int upAt = inAt + up;
        float gain = (float) downGain;
        if (upGain == 0) {
            for (int i = start; i < count; i++) {
                out[outAt + i] = gain * in[downAt - i];
            }
        } else {
            for (int i = start; i < count; i++) {
                out[outAt + i] = in[upAt + i] + gain * in[downAt - i];
            }
        }
        for (int i = start; plus != null && i < count; i++) {
            out[outAt + i] += in[inAt + plus.up() + i] + (float) plus.downGain() * in[inAt + plus.down() - i];
        }
    }
}
