package dev.polyband.coding.internal.peaq;

import dev.polyband.coding.internal.Ear;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** The bands of an ear model, and the pace at which it gives patterns. Powers are scaled so that 1 is 0 dB SPL. */
final class Pitches {
    static final double RATE_HZ = 48_000;

    /** The level of a full-scale sine. */
    static final double FULL_SCALE_DB_SPL = 92;

    final int count;
    final double[] centresHz;

    /** The samples from one pattern to the next. */
    final int step;

    /** The ear's own noise in each band (13). */
    final double[] noise;

    Pitches(double[] centresHz, int step) {
        this.centresHz = centresHz;
        this.step = step;
        count = centresHz.length;
        noise = map(hz -> Ear.power(Ear.noiseDbSpl(hz)));
    }

    double[] map(DoubleUnaryOperator ofCentreHz) {
        return Arrays.stream(centresHz).map(ofCentreHz).toArray();
    }

    /** Returns the poles of low-pass filters whose time constants fall from one at 100 Hz towards a least one (21, 44). */
    double[] poles(double secondsAt100Hz, double leastSeconds) {
        return map(hz -> Math.exp(-step / RATE_HZ / (leastSeconds + 100 / hz * (secondsAt100Hz - leastSeconds))));
    }

    /** Returns how many patterns it takes to cover a time. */
    int patterns(double seconds) {
        return (int) Math.ceil(seconds * RATE_HZ / step);
    }
}
