package dev.polyband.jack.internal;

import com.sun.jna.CallbackThreadInitializer;
import com.sun.jna.Native;
import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;
import org.jspecify.annotations.Nullable;

/** The callbacks of a client: one for each period, and others for what happens to the server. */
final class JackDuplex implements Duplex {
    private static final int FLOAT_BYTES = 4;
    private static final long SETTLING_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private record Snapshot(int serverFrames, long underruns) implements Counters {}

    private final Client client;
    private final Backend.Request request;
    private final int sampleRateHz;
    private final int block;
    private final Wiring wiring;
    private final float[][] audio;
    private final DirectCalls.Buffer buffer = new DirectCalls.Buffer();
    /** Native code holds no reference to its callbacks, so they are kept from the collector here. */
    private final List<Object> callbacks = new ArrayList<>();

    private final AtomicLong xruns = new AtomicLong();
    private final AtomicLong silentFrames = new AtomicLong();
    private volatile @Nullable Callback callback;
    private volatile int delaySamples;
    private volatile int serverRateHz;
    private volatile boolean freewheeling;
    private volatile boolean paused;
    private volatile boolean closing;
    private boolean leaving;
    private int serverFrames;

    JackDuplex(Client client, Backend.Request request) throws IOException {
        this.client = client;
        this.request = request;
        sampleRateHz = client.jack.jack_get_sample_rate(client.handle);
        serverRateHz = sampleRateHz;
        block = client.jack.jack_get_buffer_size(client.handle);
        if (request.rateIsFixed() && request.sampleRateHz() != sampleRateHz) {
            throw new IOException("the JACK server runs at " + sampleRateHz + " Hz, not " + request.sampleRateHz()
                    + "; leave the rate out, or restart the server");
        }
        if (request.buffer().isPresent() || request.block().orElse(block) != block) {
            request.warn("JACK sets the block, which is " + block + " frames, and has no buffer");
        }
        wiring = new Wiring(client, request);
        audio = new float[request.channels() + wiring.sides.length][block];
    }

    @Override
    public int sampleRateHz() {
        return sampleRateHz;
    }

    @Override
    public int block() {
        return block;
    }

    @Override
    public int sideChannels() {
        return wiring.sides.length;
    }

    @Override
    public OptionalInt playedChannels() {
        return OptionalInt.of(wiring.outputs.length);
    }

    @Override
    public String format() {
        return sampleRateHz + " Hz, " + wiring.outputs.length + " ch, periods of " + block;
    }

    @Override
    public void start(Callback callback, int delaySamples, Consumer<IOException> failure) throws IOException {
        this.delaySamples = delaySamples;
        JackLibrary.JackProcessCallback process = new Period(failure);
        JackLibrary.JackXRunCallback xrun = unused -> {
            if (this.callback != null && !freewheeling) {
                xruns.incrementAndGet();
            }
            return 0;
        };
        JackLibrary.JackSampleRateCallback rate = (hz, unused) -> {
            if (hz != sampleRateHz) {
                serverRateHz = hz;
                failure.accept(stalled());
            }
            return 0;
        };
        JackLibrary.JackFreewheelCallback freewheel = (starting, unused) -> freewheel(starting != 0, callback);
        JackLibrary.JackShutdownCallback shutdown = unused -> {
            freewheeling = false;
            failure.accept(stalled());
        };
        DirectCalls.LatencyCallback latency = DirectCalls.jack_get_version_string()
                        .contains("PipeWire")
                // PipeWire 0.3 can deadlock if a latency is set within its callback, and takes it at any other time.
                ? mode -> ForkJoinPool.commonPool().execute(this::declareLatencies)
                : mode -> wiring.declareLatency(mode, this.delaySamples);
        callbacks.addAll(List.of(process, xrun, rate, freewheel, shutdown, latency));
        // JACK's threads stay attached to the JVM. Attaching one for each xrun would claim a fresh piece of the heap
        // each
        // time, and so bring on collections, and more xruns. They are daemons, since a server may hang.
        Native.setCallbackThreadInitializer(process, new CallbackThreadInitializer(true, false, "polyband-jack"));
        Stream.of(xrun, rate, freewheel, shutdown, latency)
                .forEach(told -> Native.setCallbackThreadInitializer(
                        told, new CallbackThreadInitializer(true, false, "polyband-jack-news")));
        client.jack.jack_set_process_callback(client.handle, process, null);
        client.jack.jack_set_xrun_callback(client.handle, xrun, null);
        client.jack.jack_set_sample_rate_callback(client.handle, rate, null);
        client.jack.jack_set_freewheel_callback(client.handle, freewheel, null);
        client.jack.jack_on_shutdown(client.handle, shutdown, null);
        DirectCalls.jack_set_latency_callback(client.handle, latency, 0);
        long activated = System.nanoTime();
        if (client.jack.jack_activate(client.handle) != 0) {
            throw stalled();
        }
        wiring.connect();
        // Silent periods, while the graph settles and the JVM links the callback.
        LockSupport.parkNanos(SETTLING_NANOS + 2_000_000_000L * block / sampleRateHz);
        // JACK does not tell a new client that it is freewheeling already.
        if (!freewheeling && silentFrames.get() > 4 * (block + (System.nanoTime() - activated) / 1e9 * sampleRateHz)) {
            freewheel(true, callback);
        }
        serverFrames = wiring.hardwareLatency();
        this.callback = callback;
    }

    /** A server that freewheels runs as fast as it can, without its hardware, whose ports give endless silence. */
    private void freewheel(boolean starting, Callback engine) {
        freewheeling = starting;
        engine.setFreewheeling(starting);
        paused = starting && wiring.hearsOnlyHardware();
        String warning =
                "the JACK server is freewheeling, without its inputs; nothing is processed or recorded meanwhile";
        if (paused) {
            request.warn(warning);
        } else {
            request.withdraw(warning);
        }
    }

    @Override
    public void delayChanged(int delaySamples) {
        this.delaySamples = delaySamples;
        declareLatencies(); // PipeWire asks again only if a port's latency has changed.
        client.jack.jack_recompute_total_latencies(client.handle);
    }

    private synchronized void declareLatencies() {
        if (!leaving) {
            wiring.declareLatency(DirectCalls.CAPTURE_LATENCY, delaySamples);
            wiring.declareLatency(DirectCalls.PLAYBACK_LATENCY, delaySamples);
        }
    }

    @Override
    public Counters counters() {
        return new Snapshot(serverFrames, xruns.get());
    }

    @Override
    public IOException stalled() {
        return new IOException(
                serverRateHz == sampleRateHz
                        ? "the JACK server stopped, or dropped this client"
                        : "the JACK server changed its rate from " + sampleRateHz + " to " + serverRateHz
                                + " Hz; start again to run at the new rate");
    }

    @Override
    public void close() {
        callback = null;
        client.closeOrGiveUp(this::leave);
    }

    /** Closing cancels JACK's threads, and one that is cancelled within Java hangs the JVM. So they leave first. */
    private void leave() {
        synchronized (this) {
            leaving = true;
        }
        if (closing || callbacks.isEmpty()) {
            return;
        }
        // After freewheeling, jackd restores the graph that it had before, and stalls if a client has gone from it.
        while (freewheeling) {
            LockSupport.parkNanos(SETTLING_NANOS);
        }
        closing = true;
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200 + 2000L * block / sampleRateHz));
    }

    /** The server may lengthen its period, so that is taken in blocks. */
    private final class Period implements JackLibrary.JackProcessCallback {
        private final Consumer<IOException> failure;

        Period(Consumer<IOException> failure) {
            this.failure = failure;
        }

        @Override
        public int invoke(int frames) {
            try {
                run(frames);
            } catch (RuntimeException | Error e) { // JNA would print it, and call again.
                callback = null;
                failure.accept(new IOException("audio failed: " + e, e));
            }
            return closing ? 1 : 0; // Anything but 0 deactivates the client.
        }

        private void run(int frames) {
            // The server tells of a new rate only after some periods have run at it.
            int rateHz = DirectCalls.sampleRate(client.handle);
            if (rateHz != sampleRateHz) {
                serverRateHz = rateHz;
            }
            Callback running = serverRateHz == sampleRateHz ? callback : null;
            boolean silent = paused;
            for (int done = 0; done < frames; done += block) {
                int count = Math.min(block, frames - done);
                read(wiring.inputs, 0, frames, done, count);
                read(wiring.sides, audio.length - wiring.sides.length, frames, done, count);
                if (running == null) {
                    silentFrames.addAndGet(count);
                } else {
                    running.process(audio, silent ? 0 : count);
                }
                for (int channel = 0; channel < wiring.outputs.length; channel++) {
                    if (running == null || silent) {
                        Arrays.fill(audio[channel], 0);
                    }
                    buffer.of(wiring.outputs[channel], frames)
                            .write((long) FLOAT_BYTES * done, audio[channel], 0, count);
                }
            }
        }

        private void read(JackLibrary._jack_port[] ports, int firstChannel, int frames, int from, int count) {
            for (int i = 0; i < ports.length; i++) {
                buffer.of(ports[i], frames).read((long) FLOAT_BYTES * from, audio[firstChannel + i], 0, count);
            }
        }
    }
}
