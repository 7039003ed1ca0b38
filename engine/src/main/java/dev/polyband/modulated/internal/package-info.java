/** What the modulated banks share with their designer. Not API. */
@NullMarked
package dev.polyband.modulated.internal;

import org.jspecify.annotations.NullMarked;
