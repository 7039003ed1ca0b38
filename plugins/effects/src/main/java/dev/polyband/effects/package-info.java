/** Ready-made subband effects, set in Hz and dB. They work on any bank and at any rate. */
@NullMarked
package dev.polyband.effects;

import org.jspecify.annotations.NullMarked;
