package dev.polyband.coding.internal.sweep;

/**
 * What was measured of one decode.
 *
 * @param gain the codec's fixed gain, which was taken off first; 1 if it has none
 */
public record Verdict<C>(double gain, C comparison) {}
