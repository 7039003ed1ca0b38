/** Effects that are named and set by text, found on the class path, and changed while audio runs. */
@NullMarked
package dev.polyband.plugin;

import org.jspecify.annotations.NullMarked;
