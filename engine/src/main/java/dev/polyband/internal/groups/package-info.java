/** How {@link dev.polyband.GroupGains} hears and scales groups that are finer than the bands. Not API. */
@NullMarked
package dev.polyband.internal.groups;

import org.jspecify.annotations.NullMarked;
