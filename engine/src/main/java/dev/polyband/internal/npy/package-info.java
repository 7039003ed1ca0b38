/** NumPy's array files. */
@NullMarked
package dev.polyband.internal.npy;

import org.jspecify.annotations.NullMarked;
