package dev.polyband.design.internal.optimize;

/** What to minimise in the stopband. */
public enum Goal {
    /** The energy, with the peak under a cap if there is one; or, where no design gets under it, the peak. */
    ENERGY,
    PEAK,
    /** The energy, with the peak within about a decibel of its least value, and under the cap. */
    BALANCED,
    /** The peak, but only until it is clear whether it can get under the cap. */
    PROBE
}
