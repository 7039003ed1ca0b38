package dev.polyband.coding.internal;

/**
 * What an encoder did.
 *
 * @param frames the audio's length in samples a channel
 * @param bytes the file's size, without {@code bankBytes}
 * @param entropyBits the perceptual entropy of the whole
 */
public record Coded(long frames, long bytes, int bankBytes, double codingGainDb, double entropyBits) {}
