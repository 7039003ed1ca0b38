/** Reads the scores of listening tests, screens the listeners, and does the statistics. Not API. */
@NullMarked
package dev.polyband.coding.internal.scores;

import org.jspecify.annotations.NullMarked;
