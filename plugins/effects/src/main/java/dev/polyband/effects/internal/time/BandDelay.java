package dev.polyband.effects.internal.time;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.StorageLimit;
import dev.polyband.plugin.Moving;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code y[m] = x[m − L] + feedback·y[m − L]} in each band, where {@code L} is the band's own whole number of samples. */
final class BandDelay implements SubbandProcessor {
    private final BandRun[] runs;

    /** By run and channel. */
    private final EchoRing[][] rings;

    private final double longestSeconds;

    /** Null where a band has no delay, and so can have no feedback. */
    private final @Nullable Moving feedback;

    BandDelay(SubbandLayout layout, int[] lengths, @Nullable Moving feedback) {
        this.feedback = feedback;
        runs = BandRun.all(layout).toArray(BandRun[]::new);
        Function<BandRun, int[]> lags = run -> Arrays.copyOfRange(lengths, run.first(), run.first() + run.count());
        StorageLimit.require(layout.channels()
                * Stream.of(runs)
                        .mapToLong(run -> run.floats(EchoRing.rows(run, lags.apply(run))))
                        .sum());
        rings = Stream.of(runs)
                .map(run -> Stream.generate(() -> new EchoRing(run, lags.apply(run)))
                        .limit(layout.channels())
                        .toArray(EchoRing[]::new))
                .toArray(EchoRing[][]::new);
        longestSeconds = IntStream.range(0, lengths.length)
                .mapToDouble(k -> lengths[k] / layout.bands().get(k).rateHz())
                .max()
                .orElseThrow();
    }

    @Override
    public double holdSeconds() {
        return longestSeconds;
    }

    @Override
    public void process(Subbands block) {
        for (int run = 0; run < runs.length; run++) {
            for (int frame = 0, row = 0; frame < block.frames(); frame++) {
                if (block.hasSample(frame, runs[run].first())) {
                    float share = feedback == null ? 0 : (float) feedback.at(block, frame);
                    for (int channel = 0; channel < rings[run].length; channel++) {
                        rings[run][channel].exchange(block, channel, row, share);
                    }
                    row++;
                }
            }
        }
    }

    /** Keeps the echoes. */
    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof BandDelay old)) {
            return false;
        }
        for (int run = 0; run < runs.length; run++) {
            for (int channel = 0; channel < rings[run].length; channel++) {
                rings[run][channel].inherit(old.rings[run][channel]);
            }
        }
        return true;
    }

    @Override
    public void reset() {
        for (EchoRing[] run : rings) {
            for (EchoRing ring : run) {
                ring.reset();
            }
        }
    }
}
