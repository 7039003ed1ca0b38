package dev.polyband.plugin;

import dev.polyband.BandSamples;
import dev.polyband.internal.Allocations;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.EmptyBlocks;
import dev.polyband.internal.stream.Layout;
import dev.polyband.internal.stream.WarmShape;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/** Runs an effect and its fades on noise, off the audio thread, so that the JIT compiler meets them first there. */
final class Rehearsal {
    private static final long NANOS = TimeUnit.MILLISECONDS.toNanos(150);

    /** More garbage than this, for a frame of a channel, is from vector code that is not compiled yet. That gets more time. */
    private static final long COLD_BYTES = 1000;

    private static final long COLD_NANOS = TimeUnit.SECONDS.toNanos(2);

    /** Makes the moving numbers glide, by next to nothing. */
    private static final double NUDGE = 1 - 1e-12;

    private Rehearsal() {}

    /** Does nothing if this JVM has rehearsed the plugin on a stream of this shape. A caller's own processor has no twin to do it with. */
    static void runOnce(Insert insert) {
        Plugin plugin = insert.effect.plugin();
        if (!(plugin instanceof OwnPlugin)) {
            WarmShape.named(plugin.name() + Layout.identity(plugin.getClass()) + insert.layout.shape())
                    .once(() -> run(insert.effect.withoutAutomation(), insert.layout));
        }
    }

    private static void run(Effect effect, Layout stream) {
        Layout layout = stream.twin();
        Insert first = Insert.create(effect, layout, warning -> {});
        Insert second = Insert.create(effect.with("mix=0.5"), layout, warning -> {});
        List<Plan> plans = List.of(
                new Plan(List.of(), Plan.WET, layout, null),
                new Plan(List.of(first), Plan.WET, layout, null),
                new Plan(List.of(second), Timeline.level(0.5), layout, null),
                new Plan(List.of(second.remixed(effect)), Plan.WET, layout, null));
        Runner runner = new Runner(layout, plans.get(0));
        Block block = EmptyBlocks.withSide(layout);
        SplittableRandom random = new SplittableRandom(1);
        long start = System.nanoTime();
        boolean cold = false;
        for (int round = 1; System.nanoTime() - start < (cold ? COLD_NANOS : NANOS); round++) {
            runner.offer(plans.get(round % plans.size()));
            for (Insert insert : runner.wanted().inserts) {
                insert.movings().values().forEach(moving -> moving.offer(Timeline.level(moving.now() * NUDGE)));
            }
            long before = Allocations.ofThisThread();
            long frames = 0;
            do {
                block.advance(layout.maxBlock());
                frames += block.frames();
                fillWithNoise(block, random);
                for (int frame = 0; frame < block.frames(); frame++) {
                    layout.drill();
                }
                if (block.frames() > 0) {
                    runner.process(block, block);
                }
            } while (runner.isChanging());
            cold = layout.kernels.isVector()
                    && Allocations.ofThisThread() - before > COLD_BYTES * frames * layout.channels();
        }
    }

    private static void fillWithNoise(Block block, SplittableRandom random) {
        Block side = block.sideOrNull();
        if (side != null) {
            fillWithNoise(side, random);
        }
        double level = Math.pow(10, random.nextDouble(-4, 0));
        for (int channel = 0; channel < block.channels(); channel++) {
            for (int band = 0; band < block.bandCount(); band++) {
                BandSamples samples = block.samples(channel, band);
                for (int i = 0; i < samples.length(); i++) {
                    samples.set(i, (float) random.nextDouble(-level, level), (float) random.nextDouble(-level, level));
                }
            }
        }
    }
}
