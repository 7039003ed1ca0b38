/** The codec's parts. */
@NullMarked
package dev.polyband.coding.internal;

import org.jspecify.annotations.NullMarked;
