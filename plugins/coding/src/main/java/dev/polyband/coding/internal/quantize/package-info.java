/** The effect {@code quantize}, which is found by name. */
@NullMarked
package dev.polyband.coding.internal.quantize;

import org.jspecify.annotations.NullMarked;
