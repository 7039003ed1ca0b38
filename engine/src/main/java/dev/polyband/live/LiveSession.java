package dev.polyband.live;

import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A live run in progress. Any thread may call its methods.
 *
 * <p>Three threads are joined by two rings: capture, processing and playback. Only the outer two touch javax.sound,
 * whose calls lock and block.
 */
public final class LiveSession implements AutoCloseable {
    private static final long STALL_SECONDS = 5;
    private static final double WATCH_SECONDS = 0.2;

    @FunctionalInterface
    private interface Loop {
        void run(float[][] audio) throws IOException;
    }

    private final Engine engine;
    private final Port input;
    private final Port output;
    private final long frameLimit;
    private final int block;
    private final long pollNanos;
    private final SpscAudioRing captured;
    private final SpscAudioRing processed;
    private final List<Thread> threads;
    private final CountDownLatch ended = new CountDownLatch(1);
    private final AtomicReference<@Nullable IOException> failure = new AtomicReference<>();

    private final AtomicLong framesPlayed = new AtomicLong();
    private final AtomicLong underruns = new AtomicLong();
    private final AtomicLong overruns = new AtomicLong();
    private volatile boolean settled;
    private volatile int waitingAtInput;
    private volatile int waitingInAll;
    private volatile long clipped;

    // The playback thread's own.
    private final int watchBlocks;
    private int blocksWatched;
    private int leastBacklog = Integer.MAX_VALUE;

    LiveSession(Engine engine, Port input, Port output, long frameLimit) {
        this.engine = engine;
        this.input = input;
        this.output = output;
        this.frameLimit = frameLimit;
        StreamSettings settings = engine.settings();
        block = settings.maxBlock();
        // Polling, since waking a thread takes a lock.
        pollNanos = (long) Math.max(1e5, Math.min(1e6, 0.25e9 * block / settings.sampleRateHz()));
        int bufferFrames = Math.max(input.bufferFrames(), output.bufferFrames());
        watchBlocks = (int) Math.max(WATCH_SECONDS * settings.sampleRateHz(), 2 * bufferFrames) / block;
        int capacity = bufferFrames + watchBlocks * block;
        captured = new SpscAudioRing(settings.channels(), capacity);
        processed = new SpscAudioRing(settings.channels(), capacity);
        threads = List.of(
                thread("playback", this::play), thread("processing", this::process), thread("capture", this::capture));
        threads.forEach(Thread::start);
    }

    /** Returns the kernel in use. */
    public Kernel kernel() {
        return engine.kernel();
    }

    public LiveStats stats() {
        return new LiveStats(
                framesPlayed.get(), engine.latencySamples() + waitingInAll, underruns.get(), overruns.get(), clipped);
    }

    /**
     * Waits until the run has lasted its duration, or is closed.
     *
     * @throws IOException if a device or a processor failed
     */
    public void await() throws IOException, InterruptedException {
        long stallSeconds = STALL_SECONDS
                + (long) (2 * captured.capacity() / engine.settings().sampleRateHz());
        long seen = framesPlayed.get();
        while (!ended.await(stallSeconds, TimeUnit.SECONDS)) {
            if (framesPlayed.get() == seen) {
                end((processed.size() == 0 ? input : output).stopped());
            }
            seen = framesPlayed.get();
        }
        IOException cause = failure.get();
        if (cause != null) {
            throw cause;
        }
    }

    /** Stops the audio, releases the devices and waits for the threads to end. */
    @Override
    public void close() {
        ended.countDown();
        input.close();
        output.close();
        try {
            for (Thread thread : threads) {
                thread.join(TimeUnit.SECONDS.toMillis(STALL_SECONDS));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void capture(float[][] audio) throws IOException {
        input.start();
        int bufferFrames = input.bufferFrames();
        boolean losing = false;
        while (running()) {
            input.read(audio);
            int waiting = input.availableFrames();
            waitingAtInput = waiting;
            boolean queued = captured.offer(audio, 0, block);

            boolean lost = !queued || waiting >= bufferFrames - 1; // ALSA's plug-ins stop one short.
            if (lost && !losing && settled) {
                overruns.incrementAndGet();
            }
            losing = lost;
        }
    }

    private void process(float[][] audio) {
        while (take(captured, audio)) {
            engine.process(audio, audio, 0, block);
            while (!processed.offer(audio, 0, block) && running()) {
                LockSupport.parkNanos(pollNanos);
            }
        }
    }

    private void play(float[][] audio) throws IOException {
        output.start();
        settle(audio);
        int bufferFrames = output.bufferFrames();
        double smoothing = Math.min(1, 2 * block / engine.settings().sampleRateHz());
        double average = bufferFrames;
        while (framesPlayed.get() < frameLimit && take(processed, audio)) {
            if (output.availableFrames() >= bufferFrames) {
                underruns.incrementAndGet();
                output.prime();
            }
            output.write(audio);
            framesPlayed.addAndGet(block);
            if (shedBacklog(audio)) {
                overruns.incrementAndGet();
            }
            int waiting = waitingAtInput + captured.size() + processed.size() + bufferFrames - output.availableFrames();
            average += smoothing * (waiting - average);
            waitingInAll = (int) average;
            clipped = output.clippedSamples();
        }
        ended.countDown();
    }

    /** Plays silence while the lines get going: they start unevenly, which looks like dropouts and leaves a backlog. */
    private void settle(float[][] audio) throws IOException {
        for (int i = 0; i < 2 * watchBlocks && take(processed, audio); i++) {
            if (i == 0) {
                output.prime();
            }
            for (float[] channel : audio) {
                Arrays.fill(channel, 0);
            }
            output.write(audio);
            shedBacklog(audio);
        }
        settled = true;
    }

    /**
     * Drops the blocks that have waited in the ring throughout a watch, and tells whether there were any. The line was
     * well fed all that time, so they are pure delay, left by a dropout or by a faster capture clock.
     */
    private boolean shedBacklog(float[][] scratch) {
        leastBacklog = Math.min(leastBacklog, processed.size() / block);
        if (++blocksWatched < watchBlocks) {
            return false;
        }
        // A block or two may be the lines' jitter, and are not worth a click.
        boolean shed = leastBacklog >= (settled ? Math.max(2, output.bufferFrames() / 4 / block) : 1);
        for (int i = 0; shed && i < leastBacklog; i++) {
            processed.poll(scratch, 0, block);
        }
        blocksWatched = 0;
        leastBacklog = Integer.MAX_VALUE;
        return shed;
    }

    /** Waits for a block; false if the run ends first. */
    private boolean take(SpscAudioRing ring, float[][] audio) {
        while (running()) {
            if (ring.poll(audio, 0, block)) {
                return true;
            }
            LockSupport.parkNanos(pollNanos);
        }
        return false;
    }

    private boolean running() {
        return ended.getCount() > 0;
    }

    private Thread thread(String role, Loop loop) {
        float[][] audio = new float[engine.settings().channels()][block];
        Thread thread = new Thread(
                () -> {
                    try {
                        loop.run(audio);
                    } catch (IOException e) {
                        end(e);
                    }
                },
                "polyband-" + role);
        thread.setUncaughtExceptionHandler((failed, e) -> end(new IOException(role + " failed: " + e, e)));
        thread.setDaemon(true);
        return thread;
    }

    /** Keeps the first failure. Later ones are its echoes, or come from closing the lines. */
    private void end(IOException cause) {
        if (running()) {
            failure.compareAndSet(null, cause);
        }
        ended.countDown();
    }
}
