/** Gains that follow a level: the effects {@code compress}, {@code gate} and {@code vocode}. */
@NullMarked
package dev.polyband.effects.internal.dynamics;

import org.jspecify.annotations.NullMarked;
