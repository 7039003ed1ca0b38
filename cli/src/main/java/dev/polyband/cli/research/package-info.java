/** The commands for subband archives, coding, comparisons, sweeps and listening tests. */
@NullMarked
package dev.polyband.cli.research;

import org.jspecify.annotations.NullMarked;
