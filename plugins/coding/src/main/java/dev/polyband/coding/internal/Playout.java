package dev.polyband.coding.internal;

import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import dev.polyband.io.AudioInfo;
import java.io.IOException;

/** Synthesises arrays of values into a sink. */
final class Playout {
    final float[][][] values;

    private final Synthesizer synthesizer;
    private final DecodedFile sink;
    private final float[][] audio;

    Playout(Bank bank, AudioInfo info, Grid grid, int granules, DecodedFile sink) {
        this.sink = sink;
        audio = new float[info.channels()][granules * grid.granule];
        synthesizer = bank.synthesizer(
                StreamSettings.of(info.sampleRateHz(), info.channels()).withMaxBlock(audio[0].length));
        values = grid.newValues(info.channels(), granules);
    }

    /** Plays the values of the next audio samples. */
    void play(int length) throws IOException {
        Subbands block = synthesizer.nextBlock(length);
        Grid.write(values, 0, block);
        synthesizer.synthesize(block, audio, 0);
        sink.write(audio, length);
        if (synthesizer.faults().total() > 0) {
            sink.noteFault();
        }
    }
}
