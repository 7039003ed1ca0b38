/** Vorbis, Opus and FLAC in Ogg. */
@NullMarked
package dev.polyband.formats.internal.ogg;

import org.jspecify.annotations.NullMarked;
