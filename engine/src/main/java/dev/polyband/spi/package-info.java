/** What a file format or a sound system implements to join Polyband. {@link java.util.ServiceLoader} finds both. */
@NullMarked
package dev.polyband.spi;

import org.jspecify.annotations.NullMarked;
