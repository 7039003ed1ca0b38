/** Reading other formats through the programs ffmpeg and ffprobe. */
@NullMarked
package dev.polyband.io.internal.ffmpeg;

import org.jspecify.annotations.NullMarked;
