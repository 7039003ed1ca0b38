/** The {@code polyband} command: parsing and printing. Its flags are API; its classes are not. */
@NullMarked
package dev.polyband.cli;

import org.jspecify.annotations.NullMarked;
