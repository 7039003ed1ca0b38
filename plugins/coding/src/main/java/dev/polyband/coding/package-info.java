/** Perceptual coding research: subbands for NumPy, a masking model, a codec with parts to swap, and ways to compare. */
@NullMarked
package dev.polyband.coding;

import org.jspecify.annotations.NullMarked;
