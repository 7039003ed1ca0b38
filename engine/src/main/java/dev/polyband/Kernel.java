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

    /**
     * Returns why this JVM cannot run {@link #VECTOR}, with the remedy; empty if it can. The vector kernel needs the
     * module, HotSpot's C2 compiler with its intrinsics, vectors of 128 bits and fused multiply-add. If its classes then
     * fail to load when a stream starts, {@link #AUTO} takes the scalar kernel, and this gives that reason from then on.
     */
    public static Optional<String> whyNoVector() {
        return KernelLoader.obstacle();
    }
}
