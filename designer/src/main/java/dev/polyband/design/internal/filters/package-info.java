/** The measurement of any bank from its bands' filters. */
@NullMarked
package dev.polyband.design.internal.filters;

import org.jspecify.annotations.NullMarked;
