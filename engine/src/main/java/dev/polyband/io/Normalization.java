package dev.polyband.io;

/**
 * How a recording was brought to a loudness.
 *
 * @param foundLufs its integrated loudness after the effects
 * @param gainDb the gain that it then got
 * @param limitedDb the most that the limiter took off a peak
 * @param lufs the loudness of the output; for a lossy one, of its decode
 * @param truePeakDb the output's true peak, likewise
 */
public record Normalization(double foundLufs, double gainDb, double limitedDb, double lufs, double truePeakDb) {}
