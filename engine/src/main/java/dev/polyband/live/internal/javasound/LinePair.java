package dev.polyband.live.internal.javasound;

import dev.polyband.internal.Checks;
import dev.polyband.live.internal.Threads;
import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import dev.polyband.spi.Line;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The threads that drive a {@link Pipeline} on real lines. They move on to new lines when the buffer must grow. */
public final class LinePair implements Duplex {
    private static final int MAX_BUFFER = 1 << 18;
    private static final long TUNING_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private final OpenLines.Ends ends;
    private final PipelineFormat shape;
    private final OptionalInt fixedBuffer;
    private final Runnable whenClosed;
    private final AutoBuffer auto;
    private final List<Thread> threads = new ArrayList<>();
    private volatile @Nullable OpenLines lines;
    private volatile boolean closed;

    /** The input is missing if a file is played, and the side if no device is captured for that. */
    public LinePair(
            Backend.Request request,
            int rateHz,
            Line.@Nullable Opener input,
            Line.@Nullable Opener side,
            Line.Opener output,
            Runnable whenClosed) {
        ends = new OpenLines.Ends(input, side, output);
        shape = new PipelineFormat(
                rateHz,
                block(request),
                request.channels(),
                side == null ? 0 : sideChannels(request),
                request.outputChannels(),
                request.needsSteadyDelay());
        fixedBuffer = request.buffer();
        this.whenClosed = whenClosed;
        auto = new AutoBuffer(shape.rateHz(), shape.block());
    }

    /** Returns the size of a block, if the buffer suits it. */
    static int block(Backend.Request request) {
        int block = request.block().orElse(128);
        request.buffer()
                .ifPresent(frames ->
                        Checks.inRange("the buffer, for blocks of " + block + ",", frames, 2 * block, MAX_BUFFER));
        return block;
    }

    static int sideChannels(Backend.Request request) {
        return request.side().isEmpty() ? 0 : request.sideChannels().orElse(request.channels());
    }

    @Override
    public int sampleRateHz() {
        return shape.rateHz();
    }

    @Override
    public int block() {
        return shape.block();
    }

    @Override
    public int sideChannels() {
        return shape.sideChannels();
    }

    @Override
    public OptionalInt playedChannels() {
        return OptionalInt.of(shape.outputChannels());
    }

    @Override
    public int bufferFrames() {
        OpenLines now = lines;
        return now == null ? fixedBuffer.orElse(auto.frames()) : now.bufferFrames;
    }

    @Override
    public String format() {
        return sampleRateHz() + " Hz, " + ends;
    }

    @Override
    public void start(Callback callback, int delaySamples, Consumer<IOException> failure) throws IOException {
        lines = new OpenLines(ends, shape, bufferFrames(), callback, null);
        repeat("playback", OpenLines::play, failure);
        repeat("processing", OpenLines::process, failure);
        if (ends.input() != null || ends.side() != null) {
            repeat("capture", OpenLines::capture, failure);
        }
        if (fixedBuffer.isEmpty()) {
            threads.add(Threads.start("tuning", () -> tune(callback), failure));
        }
    }

    private OpenLines lines() {
        return Objects.requireNonNull(lines);
    }

    private void repeat(String role, OpenLines.Step step, Consumer<IOException> failure) {
        // Polling, since waking a thread takes a lock.
        long pollNanos = (long) Math.max(1e5, Math.min(1e6, 0.25e9 * block() / shape.rateHz()));
        threads.add(Threads.start(
                role,
                () -> {
                    while (!closed) {
                        // No method of this class is called here: once hot, its literals would be allocated.
                        OpenLines now = lines;
                        if (now == null || !now.unlessClosed(step)) {
                            LockSupport.parkNanos(pollNanos);
                        }
                    }
                },
                failure));
    }

    private void tune(Callback callback) throws IOException {
        while (!closed) {
            LockSupport.parkNanos(TUNING_NANOS);
            if (auto.grows(lines().dropouts(), System.nanoTime() / 1e9)) {
                reopen(callback);
            }
        }
    }

    /** An open line cannot change its buffer, and a device may not open twice. */
    private synchronized void reopen(Callback callback) throws IOException {
        if (!closed) {
            lines().close();
            lines = new OpenLines(ends, shape, auto.frames(), callback, lines().tally());
        }
    }

    @Override
    public Counters counters() {
        return lines().tally();
    }

    @Override
    public IOException stalled() {
        return lines().stalled();
    }

    @Override
    public void close() {
        closed = true;
        // On a thread of its own, since a dead device may never answer.
        Threads.join(Threads.start("closing", this::closeLines, ignored -> {}));
        threads.forEach(Threads::join);
        whenClosed.run();
    }

    private synchronized void closeLines() {
        if (lines != null) {
            lines().close();
        }
    }
}
