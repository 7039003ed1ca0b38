package dev.polyband.internal.kernel;

/**
 * A sum of two runs in a row, one ascending and one descending: {@code out[i] = upGain·in[up + i] + downGain·in[down −
 * i]} for {@code i < count}. {@code upGain} is 1, or 0 for a plain mirror image, and {@code downGain} is ±1.
 */
public record Fold(int count, int up, int upGain, int down, int downGain) {}
