/** Critically sampled banks whose bands have any integer decimations. */
@NullMarked
package dev.polyband.nonuniform;

import org.jspecify.annotations.NullMarked;
