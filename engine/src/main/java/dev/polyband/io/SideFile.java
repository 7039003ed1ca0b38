package dev.polyband.io;

import dev.polyband.io.internal.Resampler;
import dev.polyband.io.internal.render.Source;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file as a job's side input: at the job's rate. */
final class SideFile implements Source, Closeable {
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

    @Override
    public int read(float[][] audio, int offset, int length) throws IOException {
        if (resampler == null) {
            return readRaw(audio, offset, length);
        }
        int done = resampler.pull(audio, offset, length, step);
        while (done < length && silentFrames < 2L * (BLOCK + resampler.lookahead())) {
            Source file = this::readRaw;
            file.fill(raw, BLOCK);
            resampler.push(raw, BLOCK);
            done += resampler.pull(audio, offset + done, length - done, step);
        }
        return done;
    }

    private int readRaw(float[][] audio, int offset, int length) throws IOException {
        int read = reader == null || silentFrames > 0 ? 0 : reader.read(audio, offset, length);
        heardFrames += read;
        silentFrames += length - read;
        return read;
    }

    boolean wasEmpty() {
        return reader != null && silentFrames > 0 && heardFrames == 0;
    }

    /** Returns the file's length, or infinity if it has not been read to its end. */
    double endSeconds() {
        return reader == null || silentFrames == 0
                ? Double.POSITIVE_INFINITY
                : (double) heardFrames / reader.info().sampleRateHz();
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
