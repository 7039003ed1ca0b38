/** What a family tells of a bank, and how that becomes a page. Not API. */
@NullMarked
package dev.polyband.design.internal.report;

import org.jspecify.annotations.NullMarked;
