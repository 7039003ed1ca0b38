package dev.polyband.effects.internal.time;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.StorageLimit;
import dev.polyband.plugin.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The processor of {@code freeze}. */
final class Freezer implements SubbandProcessor {
    /** By channel and run of bands. */
    private final FrozenLoop[][] loops;

    private final double storedSeconds;

    Freezer(Settings settings, SubbandLayout layout) {
        double size = settings.number("size") / 1000;
        // The bands lag the input.
        double at = Math.max(size, settings.number("at") / 1000) + layout.delaySamples() / 2.0 / layout.sampleRateHz();
        double hold = settings.number("hold") / 1000;
        FrozenLoop.Timing timing = new FrozenLoop.Timing(size, at, hold);
        List<BandRun> runs = BandRun.all(layout);
        StorageLimit.require(layout.channels()
                * runs.stream()
                        .mapToLong(run -> run.floats(2 * timing.period(run)))
                        .sum());
        storedSeconds = Double.isInfinite(hold) ? hold : size;
        double coherence = coherence(layout);
        loops = new FrozenLoop[layout.channels()][];
        Arrays.setAll(
                loops,
                channel -> runs.stream()
                        .map(run -> new FrozenLoop(run, timing, coherence))
                        .toArray(FrozenLoop[]::new));
    }

    /** Returns the power that is left when overlapping bands are turned at random, as they are for noise. */
    private static double coherence(SubbandLayout layout) {
        Band middle = layout.bands().get(layout.bands().size() / 2);
        return !middle.complex()
                ? 1
                : IntStream.range(0, layout.bands().size())
                        .mapToDouble(k -> Math.pow(layout.share(k, middle.lowHz() + middle.widthHz() / 4), 2))
                        .sum();
    }

    @Override
    public double holdSeconds() {
        return storedSeconds;
    }

    @Override
    public List<String> findings() {
        return Arrays.stream(loops[0]).anyMatch(FrozenLoop::hasBegun)
                ? List.of()
                : List.of("the sound ended before the freeze began; give an earlier at");
    }

    @Override
    public void process(Subbands block) {
        for (int channel = 0; channel < loops.length; channel++) {
            for (FrozenLoop loop : loops[channel]) {
                loop.process(block, channel);
            }
        }
    }

    @Override
    public void reset() {
        for (FrozenLoop[] channel : loops) {
            for (FrozenLoop loop : channel) {
                loop.reset();
            }
        }
    }
}
