/** Parts that every family's streams are built from. Not API. */
@NullMarked
package dev.polyband.internal.stream;

import org.jspecify.annotations.NullMarked;
