package dev.polyband.internal.stream;

/** Makes the empty block at the start of a stream, of the kind that its bank needs. */
public final class EmptyBlocks {
    private EmptyBlocks() {}

    public static Block of(Layout layout) {
        return layout.storage == Layout.Storage.ROW_A_FRAME ? RowBlock.create(layout) : BandBlock.create(layout);
    }

    /** Adds a block for the side input, if the stream has that. */
    public static Block withSide(Layout layout) {
        Block block = of(layout);
        if (layout.sideChannels() > 0) {
            block.attachSide(of(layout.side()));
        }
        return block;
    }
}
