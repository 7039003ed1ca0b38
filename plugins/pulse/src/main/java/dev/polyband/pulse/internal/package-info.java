/** The backend {@code sink}, which {@link dev.polyband.live.LiveJob#backend} finds on the class path. Not API. */
@NullMarked
package dev.polyband.pulse.internal;

import org.jspecify.annotations.NullMarked;
