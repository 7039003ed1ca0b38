/** FLAC, as RFC 9639 defines it. */
@NullMarked
package dev.polyband.formats.internal.flac;

import org.jspecify.annotations.NullMarked;
