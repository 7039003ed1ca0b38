package dev.polyband.live;

import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.internal.Allocations;
import dev.polyband.live.internal.AudioPath;
import dev.polyband.live.internal.BufferReport;
import dev.polyband.live.internal.RunFiles;
import dev.polyband.live.internal.SideWatch;
import dev.polyband.live.internal.Threads;
import dev.polyband.live.internal.Warnings;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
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
    private final @Nullable String preset;
    private final AudioPath path;
    private final RunFiles files;
    private final Warnings warnings;
    private final SideWatch sideWatch;
    private final BufferReport report;
    private final long collectionsBefore;
    private final AtomicReference<@Nullable IOException> failure = new AtomicReference<>();
    private final CompletableFuture<LiveStats> result = new CompletableFuture<>();
    private volatile boolean stopping;
    private int declaredDelay;

    LiveSession(
            Duplex duplex,
            @Nullable String preset,
            AudioPath path,
            RunFiles files,
            Warnings warnings,
            SideWatch sideWatch,
            BufferReport report)
            throws IOException {
        this.duplex = duplex;
        this.preset = preset;
        this.path = path;
        this.files = files;
        this.warnings = warnings;
        this.sideWatch = sideWatch;
        this.report = report;
        collectionsBefore = Allocations.collections();
        files.start(this::fail);
        declaredDelay = path.engine().latencySamples();
        duplex.start(path, declaredDelay, this::fail);
        Threads.start("watch", this::watch, result::completeExceptionally);
    }

    /** Returns the name of the preset that the job chose, or nothing if it was given a bank. */
    public Optional<String> preset() {
        return Optional.ofNullable(preset);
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

    /** Returns the size that each device's buffer has now, as {@link LiveJob#buffer} takes it; 0 with JACK, which has none. */
    public int bufferFrames() {
        return duplex.bufferFrames();
    }

    /** Returns the last 20 warnings that the job's listener was given, oldest first, but none whose cause has gone. */
    public List<String> warnings() {
        return warnings.latest();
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
                counters.underruns() + files.underruns(),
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

    private void watch() {
        try {
            follow();
        } catch (RuntimeException e) {
            fail(new IOException("the backend failed: " + e, e));
        }
        stopping = true;
        try {
            duplex.close();
        } catch (RuntimeException e) {
            failure.compareAndSet(null, new IOException("the devices did not close: " + e, e));
        }
        path.engine().release();
        try {
            files.close();
        } catch (IOException e) {
            failure.compareAndSet(null, e);
        }
        if (failure.get() == null) {
            report.tell();
        }
        result.complete(stats());
    }

    /** Counts ticks, not time, so that a process which was suspended does not blame its devices. */
    private void follow() {
        int buffer = duplex.bufferFrames();
        int target = duplex.counters().targetFrames();
        long seen = 0;
        double idleSeconds = -STALL_SECONDS - 20.0 * target / sampleRateHz(); // The start takes longer.
        double playedOutSeconds = 0;
        while (!stopping && playedOutSeconds < 0.05 + 2.0 * target / sampleRateHz()) {
            LockSupport.parkNanos(TICK_NANOS);
            if (buffer != duplex.bufferFrames()) {
                buffer = duplex.bufferFrames();
                target = duplex.counters().targetFrames();
            }
            int delay = path.engine().latencySamples();
            if (delay != declaredDelay) {
                declaredDelay = delay;
                duplex.delayChanged(delay);
            }
            sideWatch.observe(path.frames());
            report.observe(path.frames(), buffer, delay + target);
            idleSeconds = path.calls() == seen ? idleSeconds + TICK_NANOS / 1e9 : 0;
            seen = path.calls();
            if (path.isFinished()) {
                playedOutSeconds += TICK_NANOS / 1e9; // What is still in the buffers plays out.
            } else if (idleSeconds > STALL_SECONDS + (double) target / sampleRateHz()) {
                fail(duplex.stalled());
            }
        }
    }
}
