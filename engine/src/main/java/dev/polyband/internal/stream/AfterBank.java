package dev.polyband.internal.stream;

import org.jspecify.annotations.Nullable;

/** Runs an engine's stages on what it has synthesized. */
public final class AfterBank {
    public final Seats seats;

    private final Block audio;

    /** The side input comes through the bank too, since its bands have been delayed along with the main ones. */
    private final @Nullable Resynthesis side;

    public AfterBank(Layout stream, int outputChannels) {
        Layout layout = NoBank.audioOf(stream, outputChannels);
        if (stream.sideChannels() > 0) {
            layout.attachSide(NoBank.audioOf(stream.side(), stream.sideChannels()));
        }
        side = stream.sideChannels() > 0 ? new Resynthesis(stream.side()) : null;
        audio = EmptyBlocks.withSide(layout);
        seats = new Seats(layout);
    }

    /** Runs ahead of each block's bands, and tells whether {@link #process} must follow their synthesis. */
    public boolean wake() {
        return seats.wake();
    }

    /** Processes in place the output that was made of the bands. */
    public void process(Block bands, float[][] output, int offset) {
        int length = bands.audioLength();
        audio.moveTo(bands.audioPosition(), length);
        for (int channel = 0; channel < audio.channels(); channel++) {
            System.arraycopy(output[channel], offset, audio.rows(channel), 0, length);
        }
        Block sideBands = bands.sideOrNull();
        Block sideAudio = audio.sideOrNull();
        if (side != null && sideBands != null && sideAudio != null) {
            sideAudio.moveTo(bands.audioPosition(), length);
            sideAudio.clear();
            side.feed(sideBands);
            side.addTo(sideAudio);
        }
        seats.process(audio);
        for (int channel = 0; channel < audio.channels(); channel++) {
            System.arraycopy(audio.rows(channel), 0, output[channel], offset, length);
        }
    }

    public void reset() {
        if (side != null) {
            side.reset();
        }
    }
}
