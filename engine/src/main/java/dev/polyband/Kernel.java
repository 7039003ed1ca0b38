package dev.polyband;

import dev.polyband.internal.kernel.KernelLoader;
import java.util.Optional;

/** The code that does a stream's arithmetic. Both kernels give the same result to float rounding. */
public enum Kernel {
    /** {@link #VECTOR} where this JVM can run it, otherwise {@link #SCALAR}. */
    AUTO,
    /** SIMD through the Vector API, for a JVM started with {@code --add-modules jdk.incubator.vector}. */
    VECTOR,
    /** Plain Java, which runs everywhere. */
    SCALAR;

    /** Returns why this JVM cannot run {@link #VECTOR}, with the remedy; empty if it can. */
    public static Optional<String> whyNoVector() {
        return KernelLoader.obstacle();
    }
}
