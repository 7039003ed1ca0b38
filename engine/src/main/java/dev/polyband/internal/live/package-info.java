/** What live runs are made of, whatever their backend. Not API. */
@NullMarked
package dev.polyband.internal.live;

import org.jspecify.annotations.NullMarked;
