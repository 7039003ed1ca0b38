/** Benchmarks, and their comparison with other libraries. Not API. */
@NullMarked
package dev.polyband.bench;

import org.jspecify.annotations.NullMarked;
