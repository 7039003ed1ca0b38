/** Presets, bank files and audio files. Every output appears whole or not at all. */
@NullMarked
package dev.polyband.io;

import org.jspecify.annotations.NullMarked;
