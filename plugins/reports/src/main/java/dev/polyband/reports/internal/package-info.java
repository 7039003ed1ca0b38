/** Numbers as the reports and messages print them. Not API. */
@NullMarked
package dev.polyband.reports.internal;

import org.jspecify.annotations.NullMarked;
