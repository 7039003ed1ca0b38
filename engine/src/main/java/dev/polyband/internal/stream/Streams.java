package dev.polyband.internal.stream;

import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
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

    public static Kernel kernel(Kernels kernels) {
        return kernels.isVector() ? Kernel.VECTOR : Kernel.SCALAR;
    }

    public static IllegalArgumentException foreignBlock() {
        return new IllegalArgumentException("the block's bands or channels are not this synthesizer's");
    }

    public static IllegalArgumentException outOfStep(Subbands block, long position) {
        return new IllegalArgumentException("the block starts at sample " + block.audioPosition()
                + ", out of step with this synthesizer at " + position + "; pass every block, in order");
    }
}
