/** The effect {@code onnx}. */
@NullMarked
package dev.polyband.onnx.internal;

import org.jspecify.annotations.NullMarked;
