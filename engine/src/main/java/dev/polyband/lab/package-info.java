/** Experiments on the speed of banks and effects. Start at {@link dev.polyband.lab.Experiment}. */
@NullMarked
package dev.polyband.lab;

import org.jspecify.annotations.NullMarked;
