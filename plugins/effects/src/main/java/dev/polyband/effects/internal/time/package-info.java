/** The effects {@code delay} and {@code freeze}, in which each band keeps its own time. */
@NullMarked
package dev.polyband.effects.internal.time;

import org.jspecify.annotations.NullMarked;
