/** The effect {@code eq}, and its readers of the files of Equalizer APO, AutoEq and REW. */
@NullMarked
package dev.polyband.effects.internal.eqfiles;

import org.jspecify.annotations.NullMarked;
