package dev.polyband.io.internal.render;

import dev.polyband.Engine;
import dev.polyband.internal.stream.FaultLog;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;

/**
 * Runs a file through an engine. One thread reads the stretches ahead, and another writes those behind.
 */
final class Pump {
    /** Samples of all channels in one stretch. */
    private static final int STRETCH = 1 << 16;

    private static final int AHEAD = 2;
    private static final int BEHIND = 3;

    /** In samples a channel. */
    private static final int HUGE_BLOCK = 1 << 18;

    private final Source reader;
    private final Source side;
    private final Engine engine;
    private final Sink writer;
    private final int span;
    private final Alignment alignment;

    // Only the reading thread has these.
    private long frames;
    private boolean ended;

    /** One turn's audio, which passes from thread to thread. */
    private final class Stretch {
        final float[][] audio = new float[engine.settings().channels()][span];
        final float[][] sideAudio = new float[engine.settings().sideChannels()][span];
        Future<?> pending = CompletableFuture.completedFuture(0);
        int length;
        long framesRead;

        Stretch read() throws IOException {
            int read = ended ? 0 : reader.read(audio, 0, span);
            ended = read == 0;
            frames += read;
            framesRead = frames;
            length = alignment.pad(audio, read);
            side.fill(sideAudio, length);
            return this;
        }

        Stretch write() throws IOException {
            int dropped = alignment.drop(length);
            writer.write(Arrays.copyOf(audio, engine.settings().outputChannels()), dropped, length - dropped);
            return this;
        }
    }

    Pump(Source reader, Source side, Engine engine, Sink writer) {
        this.reader = reader;
        this.side = side;
        this.engine = engine;
        this.writer = writer;
        int block = engine.settings().maxBlock();
        int channels = engine.settings().channels();
        span = block * Math.max(1, STRETCH / channels / block);
        alignment = new Alignment(engine.latencySamples());
    }

    /** Feeds the input and then the delay's worth of silence, drops as much from the front, and returns the input's length. */
    long run(LongConsumer progress) throws IOException {
        // A stretch that is one huge block comes only twice.
        int ahead = span > HUGE_BLOCK ? 1 : AHEAD;
        Stretch[] ring = new Stretch[ahead + (span > HUGE_BLOCK ? 1 : BEHIND)];
        Arrays.setAll(ring, i -> new Stretch());
        ExecutorService reading = helper("polyband-reading");
        ExecutorService writing = helper("polyband-writing");
        try {
            for (int i = 0; i < ahead; i++) {
                ring[i].pending = reading.submit(ring[i]::read);
            }
            for (int turn = 0; ; turn = (turn + 1) % ring.length) {
                Stretch now = ring[turn];
                await(now.pending);
                if (now.length == 0) {
                    for (Stretch stretch : ring) {
                        await(stretch.pending);
                    }
                    return now.framesRead;
                }
                Stretch next = ring[(turn + ahead) % ring.length];
                await(next.pending);
                next.pending = reading.submit(next::read);
                engine.process(now.audio, now.sideAudio, now.audio, 0, now.length);
                FaultLog.requireNoException(engine.faults());
                now.pending = writing.submit(now::write);
                progress.accept(now.framesRead);
            }
        } finally {
            stop(reading);
            stop(writing);
        }
    }

    private static ExecutorService helper(String name) {
        return Executors.newSingleThreadExecutor(work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        });
    }

    /** After a failure, lets the helper leave its file before that is closed. One that waits on a pipe may never do so. */
    private static void stop(ExecutorService helper) {
        helper.shutdownNow();
        try {
            helper.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void await(Future<?> work) throws IOException {
        try {
            work.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the job was interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException cause) {
                throw cause;
            }
            if (e.getCause() instanceof RuntimeException cause) {
                throw cause;
            }
            if (e.getCause() instanceof Error cause) {
                throw cause;
            }
            throw new IllegalStateException(e.getCause());
        }
    }
}
