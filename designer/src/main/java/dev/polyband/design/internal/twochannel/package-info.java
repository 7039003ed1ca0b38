/** The design and measurement of two-channel banks. */
@NullMarked
package dev.polyband.design.internal.twochannel;

import org.jspecify.annotations.NullMarked;
