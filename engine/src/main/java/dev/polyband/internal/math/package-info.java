/** The arithmetic that banks share with the designer that makes them. */
@NullMarked
package dev.polyband.internal.math;

import org.jspecify.annotations.NullMarked;
