/** The design of nonuniform banks. */
@NullMarked
package dev.polyband.design.internal.nonuniform;

import org.jspecify.annotations.NullMarked;
