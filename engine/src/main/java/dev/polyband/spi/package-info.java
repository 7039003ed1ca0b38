/** What an audio file format or an audio system implements in order to join Polyband. */
@NullMarked
package dev.polyband.spi;

import org.jspecify.annotations.NullMarked;
