package dev.polyband.io;

import dev.polyband.io.internal.Resampler;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file as a job's side input: at the job's rate, and with silence after its end. */
final class SideFile implements Closeable {
    private static final int BLOCK = 4096;

    private final @Nullable AudioReader reader;
    private final @Nullable Resampler resampler;
    private final double step;
    private final float[][] raw;

    /** The frames of silence that have followed the file's end. */
    private long silentFrames;

    private long heardFrames;

    private SideFile(@Nullable AudioReader reader, int rateHz) {
        this.reader = reader;
        step = reader == null ? 1 : (double) reader.info().sampleRateHz() / rateHz;
        raw = new float[reader == null ? 0 : reader.info().channels()][BLOCK];
        resampler = step == 1 ? null : new Resampler(raw.length, BLOCK, step);
    }

    /** Opens a file, or without one returns an input of no channels. */
    static SideFile open(@Nullable Path file, int rateHz) throws IOException {
        return new SideFile(file == null ? null : AudioReader.open(file), rateHz);
    }

    int channels() {
        return raw.length;
    }

    /** Fills the start of the arrays. */
    void read(float[][] audio, int length) throws IOException {
        if (resampler == null) {
            readRaw(audio, length);
            return;
        }
        int done = resampler.pull(audio, 0, length, step);
        while (done < length && silentFrames < 2L * (BLOCK + resampler.lookahead())) {
            readRaw(raw, BLOCK);
            resampler.push(raw, BLOCK);
            done += resampler.pull(audio, done, length - done, step);
        }
        silence(audio, done, length);
    }

    private void readRaw(float[][] audio, int length) throws IOException {
        int read = reader == null || silentFrames > 0 ? 0 : reader.read(audio, 0, length);
        heardFrames += read;
        silentFrames += length - read;
        silence(audio, read, length);
    }

    private static void silence(float[][] audio, int from, int to) {
        for (float[] channel : audio) {
            Arrays.fill(channel, from, to, 0);
        }
    }

    boolean wasEmpty() {
        return reader != null && silentFrames > 0 && heardFrames == 0;
    }

    List<String> warnings() {
        return reader == null ? List.of() : reader.warnings();
    }

    @Override
    public void close() throws IOException {
        if (reader != null) {
            reader.close();
        }
    }
}
