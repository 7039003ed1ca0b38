/** Runs a whole recording through an engine: its preview, its delay, its tail and its level. */
@NullMarked
package dev.polyband.io.internal.render;

import org.jspecify.annotations.NullMarked;
