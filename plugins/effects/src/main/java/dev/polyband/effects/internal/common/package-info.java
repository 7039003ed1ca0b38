/** What the effects share: decibels, time constants, and the limit on what one may store. */
@NullMarked
package dev.polyband.effects.internal.common;

import org.jspecify.annotations.NullMarked;
