package dev.polyband.design.internal.nonuniform;

import dev.polyband.Partition;
import dev.polyband.Scale;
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
        if (this == OCTAVE || this == THIRD_OCTAVE) {
            // These count down from the top, and the lowest step takes all that is left.
            double place = bands + (this == OCTAVE ? 1 : 3) * Math.log(fractionOfPi) / Math.log(2);
            return place >= 1 ? place : Math.pow(2, (place - 1) / (this == OCTAVE ? 1 : 3));
        }
        return bands * position(fractionOfPi * sampleRateHz / 2) / position(sampleRateHz / 2);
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
