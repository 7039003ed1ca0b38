/** The design of nonuniform banks. */
@NullMarked
package dev.polyband.design.nonuniform;

import org.jspecify.annotations.NullMarked;
