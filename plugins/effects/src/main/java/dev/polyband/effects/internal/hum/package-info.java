/** The effect {@code dehum}. */
@NullMarked
package dev.polyband.effects.internal.hum;

import org.jspecify.annotations.NullMarked;
