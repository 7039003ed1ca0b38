package dev.polyband.coding.internal;

import dev.polyband.Bank;
import dev.polyband.io.AudioInfo;

/**
 * The header of a stream on one bank.
 *
 * @param granules the most that a packet holds
 * @param filled whether packets give a level of noise for their silent cells, which those of version 1 do not
 */
public record FixedHeader(AudioInfo info, Bank bank, Grid grid, int granules, boolean filled) implements Header {
    public FixedHeader {
        Coding.requireCritical(bank);
        if (granules < 1
                || (long) granules * grid.granule * info.channels() > MAX_SAMPLES
                || (long) granules * grid.granule > 1 << 20) {
            throw new IllegalArgumentException("a packet of this bank and " + info.channels()
                    + " channels would pass the limit of " + MAX_SAMPLES + " samples");
        }
    }

    @Override
    public int span() {
        return granules * grid.granule;
    }

    @Override
    public int delaySamples() {
        return bank.delaySamples();
    }
}
