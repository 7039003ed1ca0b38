/** NumPy's array files. */
@NullMarked
package dev.polyband.reports.internal.npy;

import org.jspecify.annotations.NullMarked;
