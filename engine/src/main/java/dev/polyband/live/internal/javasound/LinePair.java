package dev.polyband.live.internal.javasound;

import dev.polyband.StreamSettings;
import dev.polyband.live.internal.Threads;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import javax.sound.sampled.AudioFormat;
import org.jspecify.annotations.Nullable;

/** A {@link Pipeline} on real lines and threads. */
final class LinePair implements Duplex {
    /** A device, and the format agreed with it. */
    record End(Port.Device device, AudioFormat format) {
        @Override
        public String toString() {
            return format.getChannels() + " ch " + format.getSampleSizeInBits() + " bit";
        }
    }

    @FunctionalInterface
    private interface Step {
        boolean run() throws IOException;
    }

    private final @Nullable End input;
    private final End output;
    private final StreamSettings stream;
    private final int bufferFrames;
    private final List<Port> ports = new ArrayList<>();
    private final List<Thread> threads = new ArrayList<>();
    private @Nullable Pipeline pipeline;
    private volatile long clippedSamples;
    private volatile boolean closed;

    LinePair(@Nullable End input, End output, StreamSettings stream, int bufferFrames) {
        this.input = input;
        this.output = output;
        this.stream = stream;
        this.bufferFrames = bufferFrames;
    }

    @Override
    public int sampleRateHz() {
        return (int) stream.sampleRateHz();
    }

    @Override
    public int block() {
        return stream.maxBlock();
    }

    @Override
    public String format() {
        return sampleRateHz() + " Hz, " + (input == null ? "" : input + " in, ") + output + " out";
    }

    @Override
    public void start(Callback callback, int delaySamples, Consumer<IOException> failure) throws IOException {
        Port in = input == null ? null : open(input);
        Port out = open(output);
        long origin = System.nanoTime();
        Pipeline steps = new Pipeline(in, out, stream, callback, () -> System.nanoTime() - origin);
        pipeline = steps;
        ports.forEach(Port::start);
        repeat(
                "playback",
                () -> {
                    clippedSamples = out.clippedSamples();
                    return steps.playback.step();
                },
                failure);
        repeat("processing", steps::process, failure);
        if (steps.capture != null) {
            repeat("capture", steps.capture::step, failure);
        }
    }

    private Port open(End end) throws IOException {
        Port port = new Port(end.device(), end.format(), block(), bufferFrames);
        ports.add(port);
        return port;
    }

    private void repeat(String role, Step step, Consumer<IOException> failure) {
        // Polling, since waking a thread takes a lock.
        long pollNanos = (long) Math.max(1e5, Math.min(1e6, 0.25e9 * block() / stream.sampleRateHz()));
        threads.add(Threads.start(
                role,
                () -> {
                    while (!closed) {
                        if (!step.run()) {
                            LockSupport.parkNanos(pollNanos);
                        }
                    }
                },
                failure));
    }

    @Override
    public Counters counters() {
        return Objects.requireNonNull(pipeline).playback.counters(clippedSamples);
    }

    @Override
    public IOException stalled() {
        return (input == null || Objects.requireNonNull(pipeline).isBackedUp() ? output : input)
                .device()
                .stopped();
    }

    @Override
    public void close() {
        closed = true;
        // On a thread of its own, since a dead device may never answer.
        Threads.join(Threads.start("closing", () -> ports.forEach(Port::close), ignored -> {}));
        threads.forEach(Threads::join);
    }
}
