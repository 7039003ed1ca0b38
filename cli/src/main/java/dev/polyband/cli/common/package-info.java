/** What commands of several kinds need before they run a bank. */
@NullMarked
package dev.polyband.cli.common;

import org.jspecify.annotations.NullMarked;
