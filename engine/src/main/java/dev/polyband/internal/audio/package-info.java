/** Audio file formats. No size in a file decides an allocation. */
@NullMarked
package dev.polyband.internal.audio;

import org.jspecify.annotations.NullMarked;
