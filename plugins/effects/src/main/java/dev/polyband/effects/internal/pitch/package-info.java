/** The effects {@code pitch} and {@code shift}. */
@NullMarked
package dev.polyband.effects.internal.pitch;

import org.jspecify.annotations.NullMarked;
