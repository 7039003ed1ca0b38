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
    private final int sideChannels;
    private final int outputChannels;
    private final boolean offline;
    private final int channelMask;
    private final int threads;

    private StreamSettings(
            double sampleRateHz,
            int channels,
            int maxBlock,
            Kernel kernel,
            int sideChannels,
            int outputChannels,
            boolean offline,
            int channelMask,
            int threads) {
        if (!(sampleRateHz > 0 && Double.isFinite(sampleRateHz))) {
            throw new IllegalArgumentException("the sample rate must be above 0 Hz, not " + sampleRateHz);
        }
        this.sampleRateHz = sampleRateHz;
        this.channels = Checks.inRange("channels", channels, 1, MAX_CHANNELS);
        this.maxBlock = Checks.inRange("the block size", maxBlock, 1, MAX_BLOCK);
        this.kernel = Objects.requireNonNull(kernel);
        this.sideChannels = Checks.inRange("the side input's channels", sideChannels, 0, MAX_CHANNELS);
        this.outputChannels = Checks.inRange("the output's channels", outputChannels, 1, channels);
        this.offline = offline;
        this.channelMask = channelMask;
        this.threads = Checks.inRange("threads", threads, 1, MAX_CHANNELS);
    }

    /** Returns settings for 1 to 1024 channels, with blocks of up to 2048 samples and the fastest kernel. */
    public static StreamSettings of(double sampleRateHz, int channels) {
        return new StreamSettings(sampleRateHz, channels, DEFAULT_BLOCK, Kernel.AUTO, 0, channels, false, 0, 1);
    }

    /** Sets the most samples a channel that one block covers. It sizes buffers and never changes the output. */
    public StreamSettings withMaxBlock(int samples) {
        return new StreamSettings(
                sampleRateHz, channels, samples, kernel, sideChannels, outputChannels, offline, channelMask, threads);
    }

    /** Picks the kernel. Starting a stream throws {@link IllegalStateException} if this JVM cannot run it. */
    public StreamSettings withKernel(Kernel kernel) {
        return new StreamSettings(
                sampleRateHz, channels, maxBlock, kernel, sideChannels, outputChannels, offline, channelMask, threads);
    }

    /** Gives an {@link Engine} a side input, which hooks read as {@link Subbands#side}. The default of 0 is none. */
    public StreamSettings withSideChannels(int count) {
        return new StreamSettings(
                sampleRateHz, channels, maxBlock, kernel, count, outputChannels, offline, channelMask, threads);
    }

    /** Makes an {@link Engine} put out only its first channels. Hooks still get all of them, and may mix them into those. */
    public StreamSettings withOutputChannels(int count) {
        return new StreamSettings(
                sampleRateHz, channels, maxBlock, kernel, sideChannels, count, offline, channelMask, threads);
    }

    /**
     * Tells hooks whether the stream's latency is removed afterwards, as in a file job. They may then trade latency for
     * quality: {@code eq} becomes linear-phase. The first change to a running chain also waits for the chain's latency.
     * The default is false.
     */
    public StreamSettings withOffline(boolean offline) {
        return new StreamSettings(
                sampleRateHz, channels, maxBlock, kernel, sideChannels, outputChannels, offline, channelMask, threads);
    }

    /** Tells hooks which speakers the channels feed, as WAV's extensible header numbers them. The default of 0 leaves that unstated. */
    public StreamSettings withChannelMask(int mask) {
        return new StreamSettings(
                sampleRateHz, channels, maxBlock, kernel, sideChannels, outputChannels, offline, mask, threads);
    }

    /**
     * Spreads the channels' analysis and synthesis over up to so many threads, counting the caller's, and never over more than
     * there are processors. The output is the same, and hooks stay on the caller's thread. The other threads are shared by all
     * streams, and spin while blocks keep coming, so each takes a whole core. The default is 1.
     */
    public StreamSettings withThreads(int count) {
        return new StreamSettings(
                sampleRateHz, channels, maxBlock, kernel, sideChannels, outputChannels, offline, channelMask, count);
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

    public int sideChannels() {
        return sideChannels;
    }

    public int outputChannels() {
        return outputChannels;
    }

    public int channelMask() {
        return channelMask;
    }

    public int threads() {
        return threads;
    }

    public boolean isOffline() {
        return offline;
    }
}
