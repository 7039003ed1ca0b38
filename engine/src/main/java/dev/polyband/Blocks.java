package dev.polyband;

import dev.polyband.internal.stream.EmptyBlocks;
import dev.polyband.internal.stream.Layout;

/**
 * Makes spare blocks, for a hook that treats the sound in two ways and adds the results.
 *
 * <pre>{@code
 * class Doubler implements SubbandProcessor {
 *     Subbands spare;
 *
 *     public void prepare(SubbandLayout layout) { spare = Blocks.spare(layout); }
 *
 *     public void process(Subbands block) {
 *         spare.copyFrom(block);
 *         block.add(spare);
 *     }
 * }
 * new Engine(Banks.preset("live"), StreamSettings.of(48_000, 1), new Doubler()).render(new float[480]);
 * }</pre>
 */
public final class Blocks {
    private Blocks() {}

    /** Returns an empty block without a side input, to be filled by {@link Subbands#copyFrom}. It allocates. */
    public static Subbands spare(SubbandLayout layout) {
        return EmptyBlocks.of(Layout.of(layout));
    }
}
