/** ID3 and APE tags, which files of many formats carry. */
@NullMarked
package dev.polyband.io.internal.tags;

import org.jspecify.annotations.NullMarked;
