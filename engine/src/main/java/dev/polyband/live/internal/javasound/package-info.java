/** The javax.sound backend: two lines with clocks of their own, held at a steady latency. Not API. */
@NullMarked
package dev.polyband.live.internal.javasound;

import org.jspecify.annotations.NullMarked;
