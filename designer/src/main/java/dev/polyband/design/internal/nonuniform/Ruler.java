package dev.polyband.design.internal.nonuniform;

import dev.polyband.Scale;
import dev.polyband.internal.math.Partition;
import java.util.stream.IntStream;

/** A scale of frequency on which bands are to be equally wide, under the name that a request records. */
public enum Ruler {
    BARK,
    ERB,
    MEL,
    OCTAVE,
    THIRD_OCTAVE;

    /** Returns where a frequency lies, in steps, if {@code bands} steps reach to half the sample rate. */
    public double steps(double fractionOfPi, int bands, double sampleRateHz) {
        // Octaves and thirds count down from the top, and the lowest step takes all that is left.
        if (this == OCTAVE) {
            double place = bands + Math.log(fractionOfPi) / Math.log(2);
            return place >= 1 ? place : Math.pow(2, place - 1);
        }
        if (this == THIRD_OCTAVE) {
            double top = bandNumber(sampleRateHz / 2) - highestThird(sampleRateHz) + 0.5;
            double place = bands - 1 + top + bandNumber(fractionOfPi);
            // The highest band ends at half the sample rate, wherever the standard's does.
            return place > bands - 1
                    ? bands - 1 + (place - (bands - 1)) / top
                    : place >= 1 ? place : Math.pow(10, (place - 1) / 10);
        }
        return bands * position(fractionOfPi * sampleRateHz / 2) / position(sampleRateHz / 2);
    }

    /** ISO 266 has a centre wherever this is whole: 30 is 1 kHz. */
    private static double bandNumber(double hz) {
        return 10 * Math.log10(hz);
    }

    /** Returns the number of the last centre below half the sample rate. */
    private static int highestThird(double sampleRateHz) {
        return (int) Math.ceil(bandNumber(sampleRateHz / 2) - 1e-9) - 1;
    }

    /** Returns how many third octaves there are down to the last that is as wide as a decimation allows, and one for the rest. */
    public static int thirdsThatFit(double sampleRateHz, int largestDecimation) {
        double relativeWidth = Math.pow(10, 0.05) - Math.pow(10, -0.05);
        double lowestCentreHz = sampleRateHz / 2 / largestDecimation / relativeWidth;
        return highestThird(sampleRateHz) - (int) Math.round(bandNumber(lowestCentreHz)) + 2;
    }

    /** Returns how many steps the middle of an inner band is from its standard centre, at most; 0 on a scale that has none. */
    public double offCentre(Partition partition, double sampleRateHz) {
        int bands = partition.bandCount();
        return IntStream.range(1, this == THIRD_OCTAVE ? bands - 1 : 0)
                .mapToDouble(k ->
                        Math.abs(bandNumber(sampleRateHz / 2 * Math.sqrt(partition.edge(k) * partition.edge(k + 1)))
                                - (highestThird(sampleRateHz) - (bands - 1 - k))))
                .max()
                .orElse(0);
    }

    private double position(double hz) {
        return this == MEL ? Math.log1p(hz / 700) : (this == BARK ? Scale.BARK : Scale.ERB).position(hz);
    }

    /** Returns the largest factor by which a band is wider or narrower than a step. */
    public double misfit(Partition partition, double sampleRateHz) {
        int bands = partition.bandCount();
        return IntStream.range(0, bands)
                .mapToDouble(k -> steps(partition.edge(k + 1), bands, sampleRateHz)
                        - steps(partition.edge(k), bands, sampleRateHz))
                .map(width -> Math.max(width, 1 / Math.max(width, 1e-3)))
                .max()
                .orElseThrow();
    }
}
