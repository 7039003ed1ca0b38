package dev.polyband.internal.stream;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** A stream's layout, with what the hosts of its hooks share. */
public final class Layout implements SubbandLayout {
    /** 1 GiB of floats for the blocks of one stream. */
    private static final long MAX_BLOCK_FLOATS = 1L << 28;

    /** A family's {@link SubbandLayout#share}, with the frequency in cycles a sample. */
    @FunctionalInterface
    public interface Shares {
        double of(int band, double frequency);
    }

    public final FaultLog faults = new FaultLog();
    private final StreamSettings settings;
    private final List<Band> bands;
    private final int delaySamples;
    private final int step;
    private final Shares shares;
    private final Function<Layout, Block> blocks;
    private volatile boolean realTime;

    /** Describes a stream whose frames are {@code step} samples apart. */
    public Layout(Bank bank, StreamSettings settings, int step, Shares shares, Function<Layout, Block> blocks) {
        if (16L * settings.channels() * settings.maxBlock() > MAX_BLOCK_FLOATS) {
            throw new IllegalArgumentException(settings.channels() + " channels in blocks of " + settings.maxBlock()
                    + " need too much memory; use blocks of at most " + MAX_BLOCK_FLOATS / 16 / settings.channels());
        }
        this.settings = settings;
        this.step = step;
        this.shares = shares;
        this.blocks = blocks;
        bands = List.copyOf(bank.bands(settings.sampleRateHz()));
        delaySamples = bank.delaySamples();
    }

    private Layout(Layout other) {
        settings = other.settings;
        step = other.step;
        shares = other.shares;
        blocks = other.blocks;
        bands = other.bands;
        delaySamples = other.delaySamples;
    }

    /** Returns the same shape with a fault log of its own. */
    public Layout twin() {
        return new Layout(this);
    }

    public Block newBlock() {
        return blocks.apply(this);
    }

    public int maxBlock() {
        return settings.maxBlock();
    }

    /** Tells whether the stream was warmed up, so that code which joins it later should be too. */
    public boolean isRealTime() {
        return realTime;
    }

    public void markRealTime() {
        realTime = true;
    }

    @Override
    public List<Band> bands() {
        return bands;
    }

    @Override
    public double sampleRateHz() {
        return settings.sampleRateHz();
    }

    @Override
    public int channels() {
        return settings.channels();
    }

    @Override
    public int maxFrames() {
        return (settings.maxBlock() + step - 1) / step;
    }

    @Override
    public double frameRateHz() {
        return sampleRateHz() / step;
    }

    @Override
    public int delaySamples() {
        return delaySamples;
    }

    @Override
    public double share(int band, double hz) {
        return shares.of(Objects.checkIndex(band, bands.size()), hz / sampleRateHz());
    }
}
