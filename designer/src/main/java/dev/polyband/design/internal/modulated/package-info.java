/** The design and measurement of modulated banks' prototypes. Not API. */
@NullMarked
package dev.polyband.design.internal.modulated;

import org.jspecify.annotations.NullMarked;
