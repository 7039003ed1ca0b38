/** The two meters of ITU-R BS.1387-1, Annex 2, whose sections and equations the comments cite. Not API. */
@NullMarked
package dev.polyband.coding.internal.peaq;

import org.jspecify.annotations.NullMarked;
