/** The private code of {@code denoise} and {@code aec}. It works on rows: arrays with one value for each band. */
@NullMarked
package dev.polyband.effects.internal.voice;

import org.jspecify.annotations.NullMarked;
