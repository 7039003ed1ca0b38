package dev.polyband.coding.internal;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Synthesises arrays of values into a file, without the bank's delay. */
public final class Playout {
    final float[][][] values;

    private final Synthesizer synthesizer;
    private final AudioWriter writer;
    private final float[][] audio;
    private int toDrop;
    private long frames;
    private List<String> warnings = List.of();

    Playout(Bank bank, AudioInfo info, Grid grid, int granules, AudioWriter writer) {
        this.writer = writer;
        audio = new float[info.channels()][granules * grid.granule];
        synthesizer = bank.synthesizer(
                StreamSettings.of(info.sampleRateHz(), info.channels()).withMaxBlock(audio[0].length));
        values = grid.newValues(info.channels(), granules);
        toDrop = bank.delaySamples();
    }

    /** Plays the values of the next audio samples. */
    void play(int length) throws IOException {
        Subbands block = synthesizer.nextBlock(length);
        Grid.write(values, block);
        synthesizer.synthesize(block, audio, 0);
        int dropped = Math.min(toDrop, length);
        writer.write(audio, dropped, length - dropped);
        toDrop -= dropped;
        frames += length - dropped;
    }

    /** Puts the file in place, and notes what was wrong with the input. */
    Playout finish(List<String> damage) throws IOException {
        if (frames == 0 && !damage.isEmpty()) {
            throw new IOException("cannot make any audio: " + damage.get(0));
        }
        writer.commit();
        List<String> all = new ArrayList<>(damage);
        if (synthesizer.faults().total() > 0) {
            all.add("values that are NaN, infinite or above 2^60 became silence");
        }
        all.addAll(writer.warnings());
        warnings = List.copyOf(all);
        return this;
    }

    public long frames() {
        return frames;
    }

    public long clippedSamples() {
        return writer.clippedSamples();
    }

    /** Returns a line for each place where the input was damaged. */
    public List<String> warnings() {
        return warnings;
    }

    static AudioWriter create(Path file, AudioInfo info, @Nullable Encoding encoding) throws IOException {
        return AudioWriter.create(
                file,
                new AudioInfo(
                        info.sampleRateHz(),
                        info.channels(),
                        encoding == null ? AudioWriter.nearest(file, info.encoding()) : encoding,
                        info.channelMask()));
    }
}
