package dev.polyband.live;

import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.internal.Allocations;
import dev.polyband.live.internal.AudioPath;
import dev.polyband.live.internal.FilePlayer;
import dev.polyband.live.internal.Recording;
import dev.polyband.live.internal.Threads;
import dev.polyband.live.internal.Warnings;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A live run in progress. Any thread may call its methods, and any listener or hook may {@link #close} it.
 *
 * <pre>{@code
 * try (LiveSession session = new LiveJob().duration(Duration.ofSeconds(10)).start()) {
 *     session.await(); // until the time is up; throws if a device fails
 *     System.out.println(session.stats().underruns());
 * }
 * }</pre>
 */
public final class LiveSession implements AutoCloseable {
    private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final double STALL_SECONDS = 3;

    private final Duplex duplex;
    private final AudioPath path;
    private final @Nullable FilePlayer player;
    private final @Nullable Recording recording;
    private final Warnings warnings;
    private final long collectionsBefore;
    private final AtomicReference<@Nullable IOException> failure = new AtomicReference<>();
    private final CompletableFuture<LiveStats> result = new CompletableFuture<>();
    private volatile boolean stopping;

    LiveSession(
            Duplex duplex,
            AudioPath path,
            @Nullable FilePlayer player,
            @Nullable Recording recording,
            Warnings warnings)
            throws IOException {
        this.duplex = duplex;
        this.path = path;
        this.player = player;
        this.recording = recording;
        this.warnings = warnings;
        collectionsBefore = Allocations.collections();
        if (player != null) {
            player.start(this::fail);
        }
        duplex.start(path, path.engine().latencySamples(), this::fail);
        Threads.start("watch", this::watch, result::completeExceptionally);
    }

    /** Returns the kernel in use. */
    public Kernel kernel() {
        return path.engine().kernel();
    }

    /** Returns the rate that was agreed with the devices. */
    public int sampleRateHz() {
        return duplex.sampleRateHz();
    }

    /** Describes, for people, the format that was agreed with the devices. */
    public String format() {
        return duplex.format();
    }

    /** Returns what was contained of bad values and exceptions. */
    public Faults faults() {
        return path.engine().faults();
    }

    /** Returns the counters; after the run, their last values. */
    public LiveStats stats() {
        if (result.isDone()) {
            return result.join();
        }
        Duplex.Counters counters = duplex.counters();
        int delay = path.engine().latencySamples();
        return new LiveStats(
                path.frames(),
                delay + counters.bufferedFrames(),
                delay + counters.targetFrames(),
                counters.underruns() + (player == null ? 0 : player.underruns()),
                counters.overruns(),
                counters.resyncs(),
                counters.driftPpm(),
                counters.clippedSamples(),
                faults().total(),
                path.load(),
                path.blockTimes(),
                path.allocatedBytes(),
                Allocations.collections() - collectionsBefore);
    }

    /** Tells whether the run is still going. */
    public boolean isRunning() {
        return !result.isDone();
    }

    /**
     * Waits until the run has ended: by its duration, the end of its file, a failure or {@link #close}.
     *
     * @throws IOException if a device or a file failed; a recording still holds all that came before
     * @throws IllegalStateException on the audio thread, which would wait for itself
     */
    public void await() throws IOException, InterruptedException {
        if (path.isAudioThread()) {
            throw new IllegalStateException("the audio thread cannot wait for its own run to end");
        }
        try {
            result.get();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        }
        warnings.awaitTold();
        IOException cause = failure.get();
        if (cause != null) {
            throw cause;
        }
    }

    /**
     * Stops the audio, releases the devices and finishes the recording. Called from a hook, on the audio thread, it only
     * asks for that, and returns at once.
     */
    @Override
    public void close() {
        stopping = true;
        if (!path.isAudioThread()) {
            result.join();
            warnings.awaitTold();
        }
    }

    /** Keeps the first failure. Later ones are its echoes, or come from closing the lines. */
    private void fail(IOException cause) {
        if (!stopping) {
            failure.compareAndSet(null, cause);
        }
        stopping = true;
    }

    /** Counts ticks, not time, so that a process which was suspended does not blame its devices. */
    private void watch() {
        double bufferSeconds = (double) duplex.counters().targetFrames() / sampleRateHz();
        long seen = 0;
        double idleSeconds = -STALL_SECONDS - 20 * bufferSeconds; // The start takes longer.
        while (!stopping && !path.isFinished()) {
            LockSupport.parkNanos(TICK_NANOS);
            idleSeconds = path.frames() == seen ? idleSeconds + TICK_NANOS / 1e9 : 0;
            seen = path.frames();
            if (idleSeconds > STALL_SECONDS + bufferSeconds) {
                fail(duplex.stalled());
            }
        }
        // What is still in the buffers plays out.
        for (double left = 0.05 + 2 * bufferSeconds; !stopping && left > 0; left -= TICK_NANOS / 1e9) {
            LockSupport.parkNanos(TICK_NANOS);
        }
        stopping = true;
        try {
            duplex.close();
        } catch (RuntimeException e) {
            failure.compareAndSet(null, new IOException("the devices did not close: " + e, e));
        }
        path.engine().release();
        if (player != null) {
            player.close();
        }
        try {
            if (recording != null) {
                recording.close();
            }
        } catch (IOException e) {
            failure.compareAndSet(null, e);
        }
        result.complete(stats());
    }
}
