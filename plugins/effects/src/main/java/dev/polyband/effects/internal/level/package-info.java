/** The effect {@code limit}, which is a stage on the audio after the bank. */
@NullMarked
package dev.polyband.effects.internal.level;

import org.jspecify.annotations.NullMarked;
