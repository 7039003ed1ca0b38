package dev.polyband.live.internal;

import dev.polyband.Encoding;
import dev.polyband.StreamSettings;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import dev.polyband.io.internal.AudioFiles;
import dev.polyband.io.internal.Formats;
import dev.polyband.live.SpscAudioRing;
import dev.polyband.spi.FileFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes what the audio thread hands it to a file, which is whole on disk after every second. */
public final class Recording implements AutoCloseable {
    private static final int CHUNK = 4096;
    private static final int BEHIND_SECONDS = 8;
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final Path file;
    private final AudioInfo info;
    private final SpscAudioRing ring;
    private final Thread thread;
    private final AtomicLong lostFrames = new AtomicLong();
    private volatile boolean closed;
    private volatile @Nullable IOException failure;

    /** An existing file is replaced only once there is sound. A failure is told to {@code warn}, and stops nothing. */
    public Recording(Path file, List<Path> sources, StreamSettings stream, Channels channels, Consumer<String> warn)
            throws IOException {
        if (Formats.forWriting(AudioFiles.extension(file))
                .filter(FileFormat::isLossy)
                .isPresent()) {
            throw new IllegalArgumentException(
                    "a recording must be whole at every moment, so name it .wav, .aiff or .flac");
        }
        this.file = file;
        info = new AudioInfo(
                (int) stream.sampleRateHz(),
                channels.count(),
                AudioWriter.nearest(file, Encoding.F32),
                channels.count() > 2 ? channels.mask() : 0);
        ring = new SpscAudioRing(info.channels(), BEHIND_SECONDS * info.sampleRateHz() + stream.maxBlock());
        AudioWriter writer = AudioWriter.record(sources, file, info).limitOvers();
        thread = Threads.start("recorder", () -> writeAll(writer, warn), e -> {
            failure = e;
            warn.accept("the recording has stopped: " + e.getMessage());
        });
    }

    /** Waits until so many frames can be offered, or none will be written any more. */
    public void awaitRoom(int frames) {
        while (ring.capacity() - ring.size() < frames && thread.isAlive()) {
            LockSupport.parkNanos(Threads.GLANCE_NANOS);
        }
    }

    /** Runs on the audio thread. */
    public void offer(float[][] audio, int frames) {
        if (!ring.offer(audio, 0, frames)) {
            lostFrames.addAndGet(frames);
        }
    }

    private void writeAll(AudioWriter writer, Consumer<String> warn) throws IOException {
        try (writer) {
            float[][] audio = new float[info.channels()][CHUNK];
            long frames = 0;
            long nextCheckpoint = 0;
            while (!closed || ring.size() > 0) {
                int count = Math.min(CHUNK, ring.size());
                ring.poll(audio, 0, count);
                writer.write(audio, 0, count);
                frames += count;
                if (frames > nextCheckpoint) {
                    writer.checkpoint();
                    nextCheckpoint += info.sampleRateHz();
                }
                if (count < CHUNK) {
                    LockSupport.parkNanos(POLL_NANOS);
                }
            }
            if (frames > 0) {
                writer.commit();
                writer.warnings().forEach(warn);
            }
        }
    }

    /** Finishes the file, and throws if it lacks anything. */
    @Override
    public void close() throws IOException {
        closed = true;
        while (thread.isAlive()) {
            LockSupport.parkNanos(POLL_NANOS);
        }
        if (failure != null) {
            throw failure;
        }
        if (lostFrames.get() > 0) {
            throw new IOException(file + " lacks " + lostFrames + " frames, because the disk was too slow");
        }
    }
}
