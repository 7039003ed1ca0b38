/** The tags of MP4 files, and writing M4A. */
@NullMarked
package dev.polyband.formats.internal.mp4;

import org.jspecify.annotations.NullMarked;
