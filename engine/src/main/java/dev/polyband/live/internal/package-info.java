/** What live runs are made of, whatever their backend. Not API. */
@NullMarked
package dev.polyband.live.internal;

import org.jspecify.annotations.NullMarked;
