/** Prepares the sounds of a listening test. Not API. */
@NullMarked
package dev.polyband.coding.internal.listening;

import org.jspecify.annotations.NullMarked;
