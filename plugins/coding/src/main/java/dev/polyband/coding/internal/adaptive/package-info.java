/** The codec whose bank follows the signal: a cosine transform that switches the length of its blocks. Not API. */
@NullMarked
package dev.polyband.coding.internal.adaptive;

import org.jspecify.annotations.NullMarked;
