package dev.polyband.plugin;

import dev.polyband.BandSamples;
import dev.polyband.SubbandProcessor;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.EmptyBlocks;
import dev.polyband.internal.stream.Host;
import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Measures how long a processor that starts late takes to sound like an equal one that has run all along. One that keeps a phase or
 * counts time never does. Both hear the same noise, which does not depend on the size of the blocks.
 */
final class Settling {
    /** No usual period or beat divides it. */
    private static final double HEAD_START_SECONDS = 1.373;

    private static final double WINDOW_SECONDS = 0.3;
    private static final int WINDOWS = 10;

    /** As a share of a band's energy. It is the error of a gain that is 0.1 dB off. */
    private static final double MOST_ERROR = 1.3e-4;

    private final Layout layout;
    private final Host early;
    private final Host late;
    private final Block block;
    private final Block copy;

    /** For each band of each channel, and then of the side input. */
    private final SplittableRandom[] noises;

    private Settling(SubbandProcessor one, SubbandProcessor other, Layout layout) {
        this.layout = layout;
        early = new Host(one, layout);
        late = new Host(other, layout);
        block = EmptyBlocks.withSide(layout);
        copy = EmptyBlocks.withSide(layout);
        noises = Stream.generate(new SplittableRandom(1)::split)
                .limit((long) (layout.channels() + layout.sideChannels()) * block.bandCount())
                .toArray(SplittableRandom[]::new);
    }

    /** Returns the time beyond their latency, or infinity unless they agree for the later half of the trial. It uses both up. */
    static double seconds(SubbandProcessor one, SubbandProcessor other, Layout layout) {
        Settling trial = new Settling(one, other, layout);
        trial.agreeFor(HEAD_START_SECONDS);
        trial.late.reset();
        trial.late.takeOver(trial.early);
        trial.agreeFor(trial.late.latency / layout.sampleRateHz());
        int unsettled = 1;
        for (int window = 1; window <= WINDOWS; window++) {
            unsettled = trial.agreeFor(WINDOW_SECONDS) ? unsettled : window;
        }
        return unsettled > WINDOWS / 2 ? Double.POSITIVE_INFINITY : unsettled * WINDOW_SECONDS;
    }

    private boolean agreeFor(double seconds) {
        double[][] excess = new double[layout.channels()][block.bandCount()];
        for (long left = Math.round(seconds * layout.sampleRateHz()); left > 0; left -= block.audioLength()) {
            block.advance((int) Math.min(left, layout.maxBlock()));
            if (block.frames() > 0) {
                fill(block, 0);
                copy.copy(block);
                early.process(block);
                late.process(copy);
                addErrors(excess);
            }
        }
        return Stream.of(excess).flatMapToDouble(Arrays::stream).allMatch(error -> error < 1e-9);
    }

    private void fill(Block part, int firstChannel) {
        for (int channel = 0; channel < part.channels(); channel++) {
            for (int band = 0; band < part.bandCount(); band++) {
                SplittableRandom noise = noises[(firstChannel + channel) * part.bandCount() + band];
                BandSamples samples = part.samples(channel, band);
                for (int i = 0; i < samples.length(); i++) {
                    samples.set(i, noise.nextFloat(-0.1f, 0.1f), noise.nextFloat(-0.1f, 0.1f));
                }
            }
        }
        Block side = part.sideOrNull();
        if (side != null) {
            fill(side, part.channels());
        }
    }

    /** Adds the energy of each band's error, less what is allowed. */
    private void addErrors(double[][] excess) {
        for (int channel = 0; channel < excess.length; channel++) {
            for (int band = 0; band < excess[channel].length; band++) {
                BandSamples wanted = block.samples(channel, band);
                BandSamples got = copy.samples(channel, band);
                for (int i = 0; i < wanted.length(); i++) {
                    excess[channel][band] += energy(got.real(i) - wanted.real(i), got.imag(i) - wanted.imag(i))
                            - MOST_ERROR * energy(wanted.real(i), wanted.imag(i));
                }
            }
        }
    }

    private static double energy(double real, double imag) {
        return real * real + imag * imag;
    }
}
