/** Controls a running chain of effects from a browser, or by Open Sound Control. */
@NullMarked
package dev.polyband.panel;

import org.jspecify.annotations.NullMarked;
