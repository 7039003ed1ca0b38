/** What a sweep needs besides the codec: outside codecs, statistics, its files, and the listening test. Not API. */
@NullMarked
package dev.polyband.coding.internal.sweep;

import org.jspecify.annotations.NullMarked;
