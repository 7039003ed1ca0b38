/** Times engines, flat out or at the pace of a device. Not API. */
@NullMarked
package dev.polyband.live.internal.timing;

import org.jspecify.annotations.NullMarked;
