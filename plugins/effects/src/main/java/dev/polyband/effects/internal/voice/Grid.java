package dev.polyband.effects.internal.voice;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The bands, and the steps in time at which the denoiser decides. A step is a whole number of frames, near 4 ms or more. */
final class Grid {
    private static final double STEP_SECONDS = 0.004;
    private static final double NARROW_HZ = 100;

    final List<Band> bands;
    final int size;
    final int framesAStep;
    final double stepSeconds;
    /** The time that a sound takes to reach the bands in full. */
    final double riseSeconds;

    /** Whether the bands have one width and one rate. The two at the ends may be narrower. */
    final boolean even;
    /** Whether they are also narrow enough to show the harmonics of a voice. */
    final boolean narrow;

    Grid(SubbandLayout layout) {
        bands = layout.bands();
        size = bands.size();
        framesAStep = Rows.steps(STEP_SECONDS, 1 / layout.frameRateHz());
        stepSeconds = framesAStep / layout.frameRateHz();
        riseSeconds = 0.55 * layout.delaySamples() / layout.sampleRateHz();
        Band middle = bands.get(size / 2);
        even = size >= 16
                && bands.subList(1, size - 1).stream()
                        .allMatch(band -> Math.abs(band.widthHz() / middle.widthHz() - 1) < 0.01);
        narrow = even && middle.widthHz() < NARROW_HZ;
    }

    float share(double seconds) {
        return Rows.share(seconds, stepSeconds);
    }

    int steps(double seconds) {
        return Rows.steps(seconds, stepSeconds);
    }

    /** Returns the number of bands whose centres lie below a frequency. */
    int bandsBelow(double hz) {
        return (int) bands.stream().filter(band -> band.centerHz() < hz).count();
    }

    /** Returns the noise bandwidth of the middle band. */
    double bandwidthHz() {
        return bands.get(size / 2).noiseBandwidthHz();
    }

    /** Returns, for each band, a function of how many independent values of noise it gives in some time. */
    float[] byFreedom(double seconds, DoubleUnaryOperator function) {
        float[] values = new float[size];
        for (int k = 0; k < size; k++) {
            values[k] =
                    (float) function.applyAsDouble(1 + seconds * bands.get(k).noiseBandwidthHz());
        }
        return values;
    }
}
