package dev.polyband;

/**
 * One band of a bank at a given sample rate.
 *
 * @param lowHz the crossover to the band below
 * @param centerHz where the band responds most
 * @param highHz the crossover to the band above
 * @param decimation audio samples per sample of this band
 * @param rateHz samples of this band per second
 * @param complex whether its samples have an imaginary part
 */
public record Band(double lowHz, double centerHz, double highHz, int decimation, double rateHz, boolean complex) {}
