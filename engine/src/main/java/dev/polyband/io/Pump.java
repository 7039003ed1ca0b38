package dev.polyband.io;

import dev.polyband.Engine;
import dev.polyband.internal.stream.FaultLog;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;

/** Runs a file through an engine. A second thread writes the stretch before, and reads the one after. */
final class Pump {
    /** Samples of all channels in one stretch. */
    private static final int STRETCH = 1 << 16;

    private final AudioReader reader;
    private final SideFile side;
    private final Engine engine;
    private final AudioWriter writer;
    private final int span;
    private final Alignment alignment;
    private long frames;

    Pump(AudioReader reader, SideFile side, Engine engine, AudioWriter writer) {
        this.reader = reader;
        this.side = side;
        this.engine = engine;
        this.writer = writer;
        int block = engine.settings().maxBlock();
        span = block * Math.max(1, STRETCH / reader.info().channels() / block);
        alignment = new Alignment(engine.latencySamples());
    }

    /** Feeds the input and then the delay's worth of silence, drops as much from the front, and returns the input's length. */
    long run(LongConsumer progress) throws IOException {
        float[][][] buffers = new float[2][reader.info().channels()][span];
        float[][][] sides = new float[2][side.channels()][span];
        ExecutorService helper = Executors.newSingleThreadExecutor(work -> {
            Thread thread = new Thread(work, "polyband-files");
            thread.setDaemon(true);
            return thread;
        });
        try {
            int written = 0;
            int length = read(buffers[0], sides[0]);
            for (int turn = 0; length > 0 || written > 0; turn = 1 - turn) {
                float[][] other = buffers[1 - turn];
                float[][] otherSide = sides[1 - turn];
                int toWrite = written;
                Future<Integer> next = helper.submit(() -> {
                    write(other, toWrite);
                    return read(other, otherSide);
                });
                engine.process(buffers[turn], sides[turn], buffers[turn], 0, length);
                written = length;
                length = await(next);
                FaultLog.requireNoException(engine.faults());
                progress.accept(frames);
            }
            return frames;
        } finally {
            helper.shutdownNow();
        }
    }

    private int read(float[][] audio, float[][] sideAudio) throws IOException {
        int read = reader.read(audio, 0, span);
        frames += read;
        int length = alignment.pad(audio, read);
        side.read(sideAudio, length);
        return length;
    }

    private void write(float[][] audio, int length) throws IOException {
        int dropped = alignment.drop(length);
        writer.write(Arrays.copyOf(audio, engine.settings().outputChannels()), dropped, length - dropped);
    }

    private static int await(Future<Integer> work) throws IOException {
        try {
            return work.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the job was interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException cause) {
                throw cause;
            }
            if (e.getCause() instanceof Error cause) {
                throw cause;
            }
            throw new IllegalStateException(e.getCause());
        }
    }
}
