/** The effects {@code denoise} and {@code aec}. They work on rows: arrays with one value for each band. */
@NullMarked
package dev.polyband.effects.internal.voice;

import org.jspecify.annotations.NullMarked;
