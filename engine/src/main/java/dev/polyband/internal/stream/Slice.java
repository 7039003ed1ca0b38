package dev.polyband.internal.stream;

/** A stretch of a block as a block of its own, side input included. It allocates nothing once it is made. */
public final class Slice {
    public final Block block;

    /** By group, the floats of the whole block that lie ahead of the stretch. */
    private final int[] skipped;

    public Slice(Layout layout) {
        block = EmptyBlocks.withSide(layout);
        skipped = new int[block.groups(0).length];
    }

    /** Copies so many audio samples' worth, from an offset in the whole block on. */
    public void take(Block whole, int offset, int length) {
        Block side = block.sideOrNull();
        Block wholeSide = whole.sideOrNull();
        if (side != null && wholeSide != null) {
            take(wholeSide, side, offset, length);
        }
        take(whole, block, offset, length);
    }

    private void take(Block whole, Block part, int offset, int length) {
        part.moveTo(whole.audioPosition(), offset);
        for (int group = 0; group < skipped.length; group++) {
            skipped[group] = part.floats(group);
        }
        part.moveTo(whole.audioPosition() + offset, length);
        for (int channel = 0; channel < part.channels(); channel++) {
            for (int group = 0; group < skipped.length; group++) {
                System.arraycopy(
                        whole.groups(channel)[group],
                        whole.origin(channel) + skipped[group],
                        part.groups(channel)[group],
                        part.origin(channel),
                        part.floats(group));
            }
        }
    }

    /** Puts the stretch back where it was taken from, but not its side input. */
    public void putBack(Block whole) {
        for (int channel = 0; channel < block.channels(); channel++) {
            for (int group = 0; group < skipped.length; group++) {
                System.arraycopy(
                        block.groups(channel)[group],
                        block.origin(channel),
                        whole.groups(channel)[group],
                        whole.origin(channel) + skipped[group],
                        block.floats(group));
            }
        }
    }
}
