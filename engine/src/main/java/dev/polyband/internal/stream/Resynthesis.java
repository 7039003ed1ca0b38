package dev.polyband.internal.stream;

import org.jspecify.annotations.Nullable;

/** A further synthesizer for a stream's bands. It costs nothing until it is fed, and starts from silence wherever that is. */
public final class Resynthesis {
    private static final long ASLEEP = -1;

    private final SynthesisStream synthesizer;
    private final float[][] audio;
    private final int period;
    private long position = ASLEEP;
    private @Nullable Block fed;

    public Resynthesis(Layout stream) {
        synthesizer = SynthesisStream.of(stream.bank(), stream.settings(stream.channels(), 0));
        audio = new float[stream.channels()][stream.maxBlock()];
        period = stream.latencyStep();
    }

    /** Takes a copy of the stream's present block, and returns it for the caller to change. */
    public Block feed(Block bands) {
        if (bands.audioPosition() != position) {
            position = bands.audioPosition();
            synthesizer.reset();
            // A bank treats all periods alike, so it is in step once it has reached the same point of one.
            for (int left = (int) (position % period); left > 0; left -= audio[0].length) {
                synthesizer.synthesizeUnchecked(synthesizer.nextBlock(Math.min(left, audio[0].length)), audio, 0);
            }
        }
        Block copy = synthesizer.nextBlock(bands.audioLength());
        copy.copyRows(bands, 0);
        fed = copy;
        return copy;
    }

    /** Adds its output to the stream's present audio. A block that was not fed is silence, and one that is left out ends the sound. */
    public void addTo(Block sum) {
        if (sum.audioPosition() != position) {
            return;
        }
        synthesizer.synthesizeUnchecked(fed == null ? synthesizer.nextBlock(sum.frames()) : fed, audio, 0);
        fed = null;
        position += sum.frames();
        for (int channel = 0; channel < sum.channels(); channel++) {
            sum.layout().kernels.add(audio[channel], 0, sum.rows(channel), 0, sum.frames());
        }
    }

    public void reset() {
        position = ASLEEP;
    }
}
