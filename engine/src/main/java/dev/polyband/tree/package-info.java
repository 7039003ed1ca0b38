/** Two-channel banks, FIR and IIR, and the trees and octave banks that are built of them. */
@NullMarked
package dev.polyband.tree;

import org.jspecify.annotations.NullMarked;
