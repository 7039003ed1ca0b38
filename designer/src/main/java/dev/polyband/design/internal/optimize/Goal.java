package dev.polyband.design.internal.optimize;

/** What to minimise in the stopband. Peaks are amplitudes relative to the gain at 0. */
public sealed interface Goal {
    /** The energy. */
    record Energy() implements Goal {}

    /** The peak. */
    record Peak() implements Goal {}

    /** The energy, with the peak under a cap; or, where no design gets under it, the peak. */
    record CappedEnergy(double cap) implements Goal {}

    /** The energy, with the peak within about a decibel of its least value. */
    record Balanced() implements Goal {}

    /** The peak, but only until it is clear whether it can get under a cap. */
    record Probe(double cap) implements Goal {}
}
