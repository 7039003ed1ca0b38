/** The commands that run a chain of effects, on files and live, or that list and time what it needs. */
@NullMarked
package dev.polyband.cli.run;

import org.jspecify.annotations.NullMarked;
