/** A Gauss-Newton barrier method for filter taps, apart from any one family of banks. Not API. */
@NullMarked
package dev.polyband.design.internal.optimize;

import org.jspecify.annotations.NullMarked;
