/** Real-time audio on sound devices, and the ring that hands audio between threads. */
@NullMarked
package dev.polyband.live;

import org.jspecify.annotations.NullMarked;
