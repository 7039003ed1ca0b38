/** The window that all modulated filters share. */
@NullMarked
package dev.polyband.internal.polyphase;

import org.jspecify.annotations.NullMarked;
