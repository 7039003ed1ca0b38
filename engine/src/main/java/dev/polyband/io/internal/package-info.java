/** Audio file formats. No size in a file decides an allocation. */
@NullMarked
package dev.polyband.io.internal;

import org.jspecify.annotations.NullMarked;
