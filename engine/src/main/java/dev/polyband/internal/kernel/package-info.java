/** The inner loops, in a vector and a scalar version, and the transforms. Not API. */
@NullMarked
package dev.polyband.internal.kernel;

import org.jspecify.annotations.NullMarked;
