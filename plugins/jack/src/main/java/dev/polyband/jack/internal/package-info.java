/** The backend {@code jack}, which {@link dev.polyband.live.LiveJob#backend} finds on the class path. Not API. */
@NullMarked
package dev.polyband.jack.internal;

import org.jspecify.annotations.NullMarked;
