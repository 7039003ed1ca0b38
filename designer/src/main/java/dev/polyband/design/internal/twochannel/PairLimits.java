package dev.polyband.design.internal.twochannel;

/** What a two-channel design must meet, as amplitudes; infinite where it is free. {@link PairFigures} defines them. */
public record PairLimits(double distortion, double ripple, double peak) {

    public PairLimits withRipple(double ripple) {
        return new PairLimits(distortion, ripple, peak);
    }

    public PairLimits withPeak(double peak) {
        return new PairLimits(distortion, ripple, peak);
    }
}
