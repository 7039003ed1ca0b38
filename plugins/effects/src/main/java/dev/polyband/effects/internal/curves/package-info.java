/** Gain by frequency: the effect {@code gain}, and the equaliser that it shares with {@code eq}. */
@NullMarked
package dev.polyband.effects.internal.curves;

import org.jspecify.annotations.NullMarked;
