package dev.polyband.live.internal;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.internal.Resampler;
import dev.polyband.live.SpscAudioRing;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a file ahead of the audio thread, at the stream's rate and on its speakers. */
public final class FilePlayer implements StandInSource, AutoCloseable {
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
    private final ChannelMap map;
    private final AtomicLong underruns = new AtomicLong();
    private volatile boolean ended;
    private volatile boolean closed;
    private boolean starved;
    private volatile @Nullable Thread reading;

    public FilePlayer(
            Path file, AudioInfo info, boolean loop, Duplex duplex, Channels channels, Consumer<String> warn) {
        this.file = file;
        this.loop = loop;
        map = new ChannelMap(Channels.of(info), channels);
        this.warn = warn;
        ring = new SpscAudioRing(
                channels.count(), AHEAD_SECONDS * duplex.sampleRateHz() + 2 * Math.max(CHUNK, duplex.block()));
        read = new float[info.channels()][CHUNK];
        mapped = new float[channels.count()][CHUNK];
        resampled = new float[channels.count()][CHUNK];
        step = (double) info.sampleRateHz() / duplex.sampleRateHz();
        resampler = step == 1 ? null : new Resampler(channels.count(), CHUNK, step);
    }

    /** Starts reading, and returns once the first sound is ready. */
    public void start(Consumer<IOException> failure) {
        reading = Threads.start("player", this::readAll, failure);
        awaitFrames(ring.capacity() / 4);
    }

    /** Waits until so many frames are ready, or no more will come. */
    public void awaitFrames(int frames) {
        Thread thread = reading;
        while (thread != null && ring.size() < frames && thread.isAlive()) {
            LockSupport.parkNanos(Threads.GLANCE_NANOS);
        }
    }

    private void readAll() throws IOException {
        boolean first = true;
        long frames;
        do {
            frames = 0;
            try (AudioReader reader = AudioReader.open(file)) {
                for (int count; !closed && (count = reader.read(read, 0, CHUNK)) > 0; frames += count) {
                    map.copy(read, mapped, count);
                    convert(count);
                }
                if (first) {
                    reader.warnings().forEach(warn);
                }
            }
            first = false;
        } while (loop && frames > 0 && !closed);
        ChannelMap.silence(mapped, 0, CHUNK);
        int silence = resampler == null ? 0 : resampler.lookahead();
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
