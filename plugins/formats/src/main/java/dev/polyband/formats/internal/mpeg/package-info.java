/** MPEG audio, Layers I to III. */
@NullMarked
package dev.polyband.formats.internal.mpeg;

import org.jspecify.annotations.NullMarked;
