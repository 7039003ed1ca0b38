/** The user at the terminal: what is printed, keys, questions and Ctrl-C. */
@NullMarked
package dev.polyband.cli.terminal;

import org.jspecify.annotations.NullMarked;
