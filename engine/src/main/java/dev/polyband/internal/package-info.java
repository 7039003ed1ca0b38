/** Helpers shared by Polyband's modules. Nothing in or below this package is API: it changes without notice. */
@NullMarked
package dev.polyband.internal;

import org.jspecify.annotations.NullMarked;
