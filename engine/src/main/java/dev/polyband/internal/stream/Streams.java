package dev.polyband.internal.stream;

import dev.polyband.StreamSettings;
import dev.polyband.internal.kernel.KernelLoader;
import dev.polyband.internal.kernel.Kernels;

/** What starting any stream involves. */
public final class Streams {
    private Streams() {}

    /** Returns the kernels that the settings ask for. */
    public static Kernels kernels(StreamSettings settings) {
        return switch (settings.kernel()) {
            case AUTO -> KernelLoader.fastest();
            case VECTOR -> KernelLoader.vector();
            case SCALAR -> KernelLoader.scalar();
        };
    }
}
