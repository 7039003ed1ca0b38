/** A chain as an LV2 plugin. Start at {@link dev.polyband.lv2.Bundle}. */
@NullMarked
package dev.polyband.lv2;

import org.jspecify.annotations.NullMarked;
