package dev.polyband.design;

/** What a design minimises in the stopband. */
public enum Objective {
    ENERGY,
    PEAK,
    /** The energy, with the peak held within about a decibel of its least value. */
    BALANCED
}
