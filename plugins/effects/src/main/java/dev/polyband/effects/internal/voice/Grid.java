package dev.polyband.effects.internal.voice;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The bands, and the times at which a part works. A look is a whole number of frames, and a step a whole number of looks. */
class Grid {
    /** The time from one decision to the next. Fine bands change so slowly that a longer one serves. */
    private static final double STEP_SECONDS = 0.004;

    private static final double FINE_STEP_SECONDS = 0.009;
    private static final double FINE_HZ = 50;
    private static final double NARROW_HZ = 100;

    final List<Band> bands;
    final int size;
    final Band middle;
    final double topHz;
    final int framesALook;
    final int looksAStep;
    final double stepSeconds;
    /** The time that a sound takes to reach the bands in full. */
    final double riseSeconds;

    /** Whether the bands have one width and one rate. The two at the ends may be narrower. */
    final boolean even;
    /** Whether they are also narrow enough to show the harmonics of a voice. */
    final boolean narrow;

    Grid(SubbandLayout layout, int framesALook, int looksAStep) {
        this.framesALook = framesALook;
        this.looksAStep = looksAStep;
        bands = layout.bands();
        size = bands.size();
        riseSeconds = 0.55 * layout.delaySamples() / layout.sampleRateHz();
        middle = bands.get(size / 2);
        topHz = bands.get(size - 1).highHz();
        even = size >= 16
                && bands.subList(1, size - 1).stream()
                        .allMatch(band -> Math.abs(band.widthHz() / middle.widthHz() - 1) < 0.01);
        narrow = even && middle.widthHz() < NARROW_HZ;
        stepSeconds = looksAStep * framesALook * (1 / layout.frameRateHz());
    }

    /** Returns the denoiser's grid. It looks at every other frame where oversampling makes those between nearly redundant. */
    static Grid ofDecisions(SubbandLayout layout) {
        Grid frames = new Grid(layout, 1, 1);
        double wanted = frames.even && frames.middle.widthHz() < FINE_HZ ? FINE_STEP_SECONDS : STEP_SECONDS;
        boolean redundant = frames.even && layout.isOversampled() && frames.size >= 2 * frames.middle.decimation();
        int framesALook = redundant && frames.steps(wanted) > 1 ? 2 : 1;
        return new Grid(layout, framesALook, Rows.steps(wanted, framesALook * frames.stepSeconds));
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

    /** Returns the number of bands that lie wholly below a frequency. */
    int bandsWithin(double hz) {
        return (int) bands.stream().filter(band -> band.highHz() <= hz).count();
    }

    /** Returns the bands at which groups between these frequencies begin and end. No group is empty. */
    int[] edges(double... hz) {
        return Arrays.stream(hz).mapToInt(this::bandsBelow).distinct().toArray();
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
