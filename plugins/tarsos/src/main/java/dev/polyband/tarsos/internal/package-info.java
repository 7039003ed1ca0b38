/** The effect {@code tarsos}, which is found by name. */
@NullMarked
package dev.polyband.tarsos.internal;

import org.jspecify.annotations.NullMarked;
