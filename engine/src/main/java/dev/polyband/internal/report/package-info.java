/** Pages of figures and plots. */
@NullMarked
package dev.polyband.internal.report;

import org.jspecify.annotations.NullMarked;
