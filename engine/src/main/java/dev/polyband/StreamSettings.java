package dev.polyband;

import dev.polyband.internal.Checks;
import java.util.Objects;

/**
 * What is fixed for the life of a stream. Immutable.
 *
 * <pre>{@code
 * StreamSettings settings = StreamSettings.of(48_000, 2).withMaxBlock(256);
 * Engine engine = new Engine(Banks.preset("live"), settings);
 * }</pre>
 */
public final class StreamSettings {
    private static final int MAX_CHANNELS = 1024;
    private static final int MAX_BLOCK = 1 << 20;
    private static final int DEFAULT_BLOCK = 2048;

    private final double sampleRateHz;
    private final int channels;
    private final int maxBlock;
    private final Kernel kernel;

    private StreamSettings(double sampleRateHz, int channels, int maxBlock, Kernel kernel) {
        if (!(sampleRateHz > 0 && Double.isFinite(sampleRateHz))) {
            throw new IllegalArgumentException("the sample rate must be above 0 Hz, not " + sampleRateHz);
        }
        this.sampleRateHz = sampleRateHz;
        this.channels = Checks.inRange("channels", channels, 1, MAX_CHANNELS);
        this.maxBlock = Checks.inRange("the block size", maxBlock, 1, MAX_BLOCK);
        this.kernel = Objects.requireNonNull(kernel);
    }

    /** Returns settings for 1 to 1024 channels, with blocks of up to 2048 samples and the fastest kernel. */
    public static StreamSettings of(double sampleRateHz, int channels) {
        return new StreamSettings(sampleRateHz, channels, DEFAULT_BLOCK, Kernel.AUTO);
    }

    /** Sets the most samples a channel that one block covers. It sizes buffers and never changes the output. */
    public StreamSettings withMaxBlock(int samples) {
        return new StreamSettings(sampleRateHz, channels, samples, kernel);
    }

    /** Picks the kernel. Starting a stream throws {@link IllegalStateException} if this JVM cannot run it. */
    public StreamSettings withKernel(Kernel kernel) {
        return new StreamSettings(sampleRateHz, channels, maxBlock, kernel);
    }

    public double sampleRateHz() {
        return sampleRateHz;
    }

    public int channels() {
        return channels;
    }

    public int maxBlock() {
        return maxBlock;
    }

    public Kernel kernel() {
        return kernel;
    }
}
