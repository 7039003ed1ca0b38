package dev.polyband.live.internal;

import dev.polyband.StreamSettings;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.live.SpscAudioRing;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a file ahead of the audio thread, at the stream's rate and channel count. */
public final class FilePlayer implements Source, AutoCloseable {
    private static final int CHUNK = 2048;
    private static final int AHEAD_SECONDS = 2;
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private final Path file;
    private final boolean loop;
    private final Consumer<String> warn;
    private final SpscAudioRing ring;
    private final float[][] read;
    private final float[][] mapped;
    private final float[][] resampled;
    private final double step;
    private final @Nullable Resampler resampler;
    private final int tailFrames;
    private final AtomicLong underruns = new AtomicLong();
    private volatile boolean ended;
    private volatile boolean closed;
    private boolean starved;

    /** {@code tailFrames} of silence follow the file, to bring out what the bank still holds. */
    public FilePlayer(
            Path file, AudioInfo info, boolean loop, StreamSettings stream, int tailFrames, Consumer<String> warn) {
        this.file = file;
        this.loop = loop;
        this.tailFrames = tailFrames;
        this.warn = warn;
        ring = new SpscAudioRing(
                stream.channels(),
                (int) (AHEAD_SECONDS * stream.sampleRateHz()) + 2 * Math.max(CHUNK, stream.maxBlock()));
        read = new float[info.channels()][CHUNK];
        mapped = new float[stream.channels()][CHUNK];
        resampled = new float[stream.channels()][CHUNK];
        step = info.sampleRateHz() / stream.sampleRateHz();
        resampler = step == 1 ? null : new Resampler(stream.channels(), CHUNK, step);
    }

    /** Starts reading, and returns once the first sound is ready. */
    public void start(Consumer<IOException> failure) {
        Thread thread = Threads.start("player", this::readAll, failure);
        while (thread.isAlive() && ring.size() < ring.capacity() / 2) {
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    private void readAll() throws IOException {
        boolean first = true;
        long frames;
        do {
            frames = 0;
            try (AudioReader reader = AudioReader.open(file)) {
                for (int count; !closed && (count = reader.read(read, 0, CHUNK)) > 0; frames += count) {
                    ChannelMap.copy(read, mapped, count);
                    convert(count);
                }
                if (first) {
                    reader.warnings().forEach(warn);
                }
            }
            first = false;
        } while (loop && frames > 0 && !closed);
        ChannelMap.silence(mapped, 0, CHUNK);
        int silence = (int) Math.ceil(tailFrames * step) + (resampler == null ? 0 : resampler.lookahead());
        for (; silence > 0; silence -= CHUNK) {
            convert(Math.min(silence, CHUNK));
        }
        ended = true;
    }

    private void convert(int frames) {
        if (resampler == null) {
            queue(mapped, frames);
            return;
        }
        resampler.push(mapped, frames);
        for (int count; (count = resampler.pull(resampled, 0, CHUNK, step)) > 0; ) {
            queue(resampled, count);
        }
    }

    private void queue(float[][] audio, int frames) {
        while (!closed && !ring.offer(audio, 0, frames)) {
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    @Override
    public int fill(float[][] audio, int frames) {
        boolean last = ended; // Read first, so that nothing is queued after the size is.
        int count = Math.min(frames, ring.size());
        ring.poll(audio, 0, count);
        if (last) {
            return count;
        }
        if (count < frames && !starved) {
            underruns.incrementAndGet();
        }
        starved = count < frames;
        ChannelMap.silence(audio, count, frames);
        return frames;
    }

    /** Returns the times that the disk was too slow. */
    public long underruns() {
        return underruns.get();
    }

    @Override
    public void close() {
        closed = true;
    }
}
