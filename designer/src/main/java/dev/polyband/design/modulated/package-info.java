/** Designs and imports the prototypes of cosine-modulated and oversampled banks. */
@NullMarked
package dev.polyband.design.modulated;

import org.jspecify.annotations.NullMarked;
