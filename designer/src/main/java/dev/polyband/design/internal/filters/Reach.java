package dev.polyband.design.internal.filters;

import java.util.function.IntToDoubleFunction;

/**
 * How far past each edge between bands the stopbands start, as a fraction of π. Edges count from 0 to the band count.
 *
 * @param down for the band above the edge
 * @param up for the band below it
 */
record Reach(IntToDoubleFunction down, IntToDoubleFunction up) {
    Reach(IntToDoubleFunction both) {
        this(both, both);
    }
}
