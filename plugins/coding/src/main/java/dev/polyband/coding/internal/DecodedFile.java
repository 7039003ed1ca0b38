package dev.polyband.coding.internal;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The file that decoded audio goes to, without the decoder's delay. */
public final class DecodedFile implements Closeable {
    public record Result(long frames, long clippedSamples, List<String> warnings) {}

    private final AudioWriter writer;
    private int toDrop;
    private long frames;
    private boolean faulty;

    /** A null encoding is the nearest to the original's. */
    public DecodedFile(Path source, Path file, AudioInfo info, @Nullable Encoding encoding, int delaySamples)
            throws IOException {
        writer = AudioWriter.derive(
                source,
                file,
                new AudioInfo(
                        info.sampleRateHz(),
                        info.channels(),
                        encoding == null ? AudioWriter.nearest(file, info.encoding()) : encoding,
                        info.channelMask()));
        toDrop = delaySamples;
    }

    /** For bands that may have been changed. A mere decode is left to clip, which brings it nearer to an original within full scale. */
    void limitOvers() {
        writer.limitOvers();
    }

    public void write(float[][] audio, int length) throws IOException {
        int dropped = Math.min(toDrop, length);
        writer.write(audio, dropped, length - dropped);
        toDrop -= dropped;
        frames += length - dropped;
    }

    /** Notes that the decoder met values that it could not use. */
    void noteFault() {
        faulty = true;
    }

    /** Puts the file in place, and notes what was wrong with the input. */
    public Result finish(List<String> damage) throws IOException {
        if (frames == 0 && !damage.isEmpty()) {
            throw new IOException("cannot make any audio: " + damage.get(0));
        }
        writer.commit();
        List<String> warnings = new ArrayList<>(damage);
        if (faulty || writer.nonFiniteSamples() > 0) {
            warnings.add("values that are NaN, infinite or above 2^60 became silence");
        }
        warnings.addAll(writer.warnings());
        return new Result(frames, writer.clippedSamples(), warnings);
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }
}
