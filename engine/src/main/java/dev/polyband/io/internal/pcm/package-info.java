/** The uncompressed formats: WAV, AIFF and AU. */
@NullMarked
package dev.polyband.io.internal.pcm;

import org.jspecify.annotations.NullMarked;
