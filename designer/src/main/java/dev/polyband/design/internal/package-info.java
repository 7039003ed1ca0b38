/** The designer's workings. Nothing in or below this package is API: it changes without notice. */
@NullMarked
package dev.polyband.design.internal;

import org.jspecify.annotations.NullMarked;
