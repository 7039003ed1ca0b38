package dev.polyband;

import dev.polyband.internal.Divisors;
import java.util.List;

/**
 * One band of a bank at a given sample rate.
 *
 * @param lowHz the crossover to the band below
 * @param centerHz where the band responds most
 * @param highHz the crossover to the band above
 * @param noiseBandwidthHz the width of an ideal filter that would pass as much noise; more than {@link #widthHz} where
 *     bands overlap widely
 * @param fullScale the amplitude of its samples for a full-scale sine at its centre
 * @param decimation audio samples per sample of this band
 * @param rateHz samples of this band per second
 * @param complex whether its samples have an imaginary part
 */
public record Band(
        double lowHz,
        double centerHz,
        double highHz,
        double noiseBandwidthHz,
        double fullScale,
        int decimation,
        double rateHz,
        boolean complex) {
    /** Returns the distance between the crossovers. */
    public double widthHz() {
        return highHz - lowHz;
    }

    /**
     * Returns the shortest stretch of audio, in samples, that holds a whole number of samples of each of some bands: their
     * decimations' least common multiple.
     */
    public static int commonPeriod(List<Band> bands) {
        return bands.stream()
                .mapToInt(Band::decimation)
                .reduce(1, (a, b) -> Math.toIntExact(a / Divisors.gcd(a, b) * b));
    }
}
