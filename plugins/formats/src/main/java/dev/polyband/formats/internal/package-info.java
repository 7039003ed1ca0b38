/** FLAC, MP3 and Ogg Vorbis, which the engine finds as a service. */
@NullMarked
package dev.polyband.formats.internal;

import org.jspecify.annotations.NullMarked;
