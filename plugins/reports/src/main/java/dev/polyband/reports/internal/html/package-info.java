/** Pages of figures and plots. */
@NullMarked
package dev.polyband.reports.internal.html;

import org.jspecify.annotations.NullMarked;
