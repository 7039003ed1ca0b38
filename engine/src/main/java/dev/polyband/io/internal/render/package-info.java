/** Runs a whole recording through an engine: its preview, its delay and its tail. */
@NullMarked
package dev.polyband.io.internal.render;

import org.jspecify.annotations.NullMarked;
