package dev.polyband.effects.internal.curves;

import dev.polyband.Fft;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The phase of the causal filter with the least delay that has a given gain.
 *
 * <p>On the axis {@code u = ln tan(πf/rate)}, Bode's relation makes it the slope of the log gain, convolved with {@code
 * ln coth(|u|/2)/π}, whose spectrum is {@code tanh(πk/2)/k}. That axis is finest at low frequencies, where curves are.
 */
final class MinimumPhase implements DoubleUnaryOperator {
    private static final int POINTS = 1 << 14;

    // The axis, with room at both ends for the convolution to die away in.
    private static final double LOW = -16;
    private static final double STEP = 24.0 / POINTS;

    /** The curve is taken as level outside this part of the axis, which at 48 kHz runs from 0.25 Hz to 23.9 kHz. */
    private static final double FIRST = -11;

    private static final double LAST = 5;

    /** The transform's array, kept for the next curve, since a drag would otherwise leave 256 kB of garbage a step. */
    private static final AtomicReference<double @Nullable []> SPARE = new AtomicReference<>();

    private final double rateHz;
    private final float[] radians = new float[POINTS];

    MinimumPhase(DoubleUnaryOperator dbByHz, double rateHz) {
        this.rateHz = rateHz;
        double[] phases = Objects.requireNonNullElseGet(SPARE.getAndSet(null), () -> new double[2 * POINTS]);
        Arrays.fill(phases, 0);
        double before = Double.NaN;
        for (int i = (int) ((FIRST - LOW) / STEP); i < (LAST - LOW) / STEP; i++) {
            double db = dbByHz.applyAsDouble(rateHz / Math.PI * Math.atan(Math.exp(LOW + (i + 0.5) * STEP)));
            phases[2 * i] = Double.isNaN(before) ? 0 : (db - before) * Math.log(10) / 20 / STEP;
            before = db;
        }
        Fft.forward(phases);
        for (int i = 0; i < POINTS; i++) {
            double k = 2 * Math.PI * Math.min(i, POINTS - i) / (POINTS * STEP);
            double weight = (i == 0 ? Math.PI / 2 : k > 20 ? 1 / k : Math.tanh(Math.PI * k / 2) / k) / POINTS;
            phases[2 * i] *= weight;
            phases[2 * i + 1] *= weight;
        }
        Fft.backward(phases);
        for (int i = 0; i < POINTS; i++) {
            radians[i] = (float) phases[2 * i];
        }
        SPARE.set(phases);
    }

    /** Returns the phase in radians, from 0 Hz to half the rate. */
    @Override
    public double applyAsDouble(double hz) {
        double position = (Math.log(Math.tan(Math.PI * hz / rateHz)) - LOW) / STEP;
        if (!(position > 0 && position < POINTS - 1)) {
            return 0;
        }
        int i = (int) position;
        return radians[i] + (position - i) * (radians[i + 1] - radians[i]);
    }
}
