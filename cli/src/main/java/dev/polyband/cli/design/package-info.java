/** The commands that design, list, inspect, import and export banks. */
@NullMarked
package dev.polyband.cli.design;

import org.jspecify.annotations.NullMarked;
