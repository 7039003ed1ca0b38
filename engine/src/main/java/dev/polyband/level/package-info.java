/** Measures loudness and true peak by ITU-R BS.1770, and holds peaks under a ceiling. */
@NullMarked
package dev.polyband.level;

import org.jspecify.annotations.NullMarked;
