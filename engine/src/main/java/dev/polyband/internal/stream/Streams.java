package dev.polyband.internal.stream;

import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.internal.kernel.KernelLoader;
import dev.polyband.internal.kernel.Kernels;

/** What starting any stream involves. */
public final class Streams {
    /** 1 GiB of floats for the blocks of one stream. */
    private static final long MAX_BLOCK_FLOATS = 1L << 28;

    private Streams() {}

    /** Returns the kernels that the settings ask for. */
    public static Kernels kernels(StreamSettings settings) {
        return switch (settings.kernel()) {
            case AUTO -> KernelLoader.fastest();
            case VECTOR -> KernelLoader.vector();
            case SCALAR -> KernelLoader.scalar();
        };
    }

    /** Returns the layout of a stream whose frames are {@code step} samples apart. */
    public static SubbandLayout layout(Bank bank, StreamSettings settings, int step) {
        if (16L * settings.channels() * settings.maxBlock() > MAX_BLOCK_FLOATS) {
            throw new IllegalArgumentException(settings.channels() + " channels in blocks of " + settings.maxBlock()
                    + " need too much memory; use blocks of at most " + MAX_BLOCK_FLOATS / 16 / settings.channels());
        }
        int maxFrames = (settings.maxBlock() + step - 1) / step;
        return new SubbandLayout(
                bank.bands(settings.sampleRateHz()), settings.sampleRateHz(), settings.channels(), maxFrames);
    }
}
