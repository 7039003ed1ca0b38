/** Joins Polyband and TarsosDSP, both ways. TarsosDSP is under the GPL, version 3, and so is a program that links it. */
@NullMarked
package dev.polyband.tarsos;

import org.jspecify.annotations.NullMarked;
