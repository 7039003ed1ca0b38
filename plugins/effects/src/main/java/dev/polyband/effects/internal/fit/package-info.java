/** Short filters inside bands, fitted so that the bank follows a response that is finer than its bands. */
@NullMarked
package dev.polyband.effects.internal.fit;

import org.jspecify.annotations.NullMarked;
