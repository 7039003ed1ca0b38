/** Uniform banks made by modulating one lowpass prototype: the cosine bank and its oversampled complex counterpart. */
@NullMarked
package dev.polyband.modulated;

import org.jspecify.annotations.NullMarked;
