/** Audio that can be read at any place, and the ways to line two such signals up. Not API. */
@NullMarked
package dev.polyband.coding.internal.signal;

import org.jspecify.annotations.NullMarked;
