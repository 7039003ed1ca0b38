/** The streaming API: a {@link dev.polyband.Bank}, the {@link dev.polyband.Engine} that runs it, and the hook. */
@NullMarked
package dev.polyband;

import org.jspecify.annotations.NullMarked;
