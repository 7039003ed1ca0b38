package dev.polyband.jack.internal;

import com.sun.jna.CallbackThreadInitializer;
import com.sun.jna.Native;
import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;
import org.jspecify.annotations.Nullable;

/** The ports {@code in_1}, {@code out_1} and so on, and the callback between them. */
final class JackDuplex implements Duplex {
    private static final int FLOAT_BYTES = 4;

    private record Snapshot(int serverFrames, long underruns) implements Counters {}

    private final Client client;
    private final int sampleRateHz;
    private final int block;
    private final JackLibrary._jack_port[] inputs;
    private final JackLibrary._jack_port[] outputs;
    private final List<String> sources;
    private final List<String> sinks;
    private final float[][] audio;
    private final DirectCalls.Buffer buffer = new DirectCalls.Buffer();
    /** Native code holds no reference to its callbacks, so they are kept from the collector here. */
    private final List<Object> callbacks = new ArrayList<>();

    private final AtomicLong xruns = new AtomicLong();
    private volatile @Nullable Callback callback;
    private volatile boolean closing;
    private int serverFrames;

    JackDuplex(Client client, Backend.Request request) throws IOException {
        this.client = client;
        sampleRateHz = client.jack.jack_get_sample_rate(client.handle);
        block = client.jack.jack_get_buffer_size(client.handle);
        if (request.rateIsFixed() && request.sampleRateHz() != sampleRateHz) {
            throw new IOException("the JACK server runs at " + sampleRateHz + " Hz, not " + request.sampleRateHz()
                    + "; leave the rate out, or restart the server");
        }
        if (request.buffer().isPresent() || request.block().orElse(block) != block) {
            request.warn("JACK sets the block, which is " + block + " frames, and has no buffer");
        }
        inputs = register("in_", request.captures() ? request.channels() : 0, Client.SINK);
        outputs = register("out_", request.channels(), Client.SOURCE);
        sources = request.captures() ? client.pick(request.input().orElse("default"), Client.SOURCE) : List.of();
        sinks = client.pick(request.output().orElse("default"), Client.SINK);
        audio = new float[request.channels()][block];
    }

    private JackLibrary._jack_port[] register(String prefix, int count, int flags) throws IOException {
        JackLibrary._jack_port[] ports = new JackLibrary._jack_port[count];
        for (int i = 0; i < count; i++) {
            ports[i] = client.register(prefix + (i + 1), flags);
        }
        return ports;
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
    public String format() {
        return sampleRateHz + " Hz, " + outputs.length + " ch, periods of " + block;
    }

    @Override
    public void start(Callback callback, int delaySamples, Consumer<IOException> failure) throws IOException {
        JackLibrary.JackProcessCallback process = new Period();
        JackLibrary.JackXRunCallback xrun = unused -> {
            if (this.callback != null) {
                xruns.incrementAndGet();
            }
            return 0;
        };
        JackLibrary.JackShutdownCallback shutdown = unused -> failure.accept(stalled());
        DirectCalls.LatencyCallback latency = mode -> declareLatency(mode, delaySamples);
        callbacks.addAll(List.of(process, xrun, shutdown, latency));
        // Or else JNA would attach and detach the thread in every period.
        Native.setCallbackThreadInitializer(process, new CallbackThreadInitializer(true, false, "polyband-jack"));
        client.jack.jack_set_process_callback(client.handle, process, null);
        client.jack.jack_set_xrun_callback(client.handle, xrun, null);
        client.jack.jack_on_shutdown(client.handle, shutdown, null);
        DirectCalls.jack_set_latency_callback(client.handle, latency, 0);
        if (client.jack.jack_activate(client.handle) != 0) {
            throw stalled();
        }
        connect();
        // Silent periods, while the graph settles and the JVM links the callback.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(300));
        serverFrames = hardwareLatency(sources, Client.SOURCE, DirectCalls.CAPTURE_LATENCY)
                + hardwareLatency(sinks, Client.SINK, DirectCalls.PLAYBACK_LATENCY);
        this.callback = callback;
    }

    /** A lone source feeds every input, and a lone output feeds a pair of sinks. */
    private void connect() throws IOException {
        for (int i = 0; i < inputs.length && !sources.isEmpty(); i++) {
            client.connect(sources.get(i % sources.size()), client.jack.jack_port_name(inputs[i]));
        }
        for (int i = 0; i < Math.max(outputs.length, 2) && !sinks.isEmpty(); i++) {
            client.connect(client.jack.jack_port_name(outputs[i % outputs.length]), sinks.get(i % sinks.size()));
        }
    }

    /** Passes on the latency that reaches one side, plus the bank's. */
    private void declareLatency(int mode, int delaySamples) {
        boolean forward = mode == DirectCalls.CAPTURE_LATENCY;
        int[] range = range(forward ? inputs : outputs, mode);
        for (JackLibrary._jack_port port : forward ? outputs : inputs) {
            DirectCalls.jack_port_set_latency_range(
                    port, mode, new int[] {range[0] + delaySamples, range[1] + delaySamples});
        }
    }

    private static int[] range(JackLibrary._jack_port[] ports, int mode) {
        int[] range = new int[2];
        if (ports.length > 0) {
            DirectCalls.jack_port_get_latency_range(ports[0], mode, range);
        }
        return range;
    }

    /** Returns what the hardware behind the first of some ports adds; other clients' delays are not JACK's buffers. */
    private int hardwareLatency(List<String> ports, int flags, int mode) {
        if (ports.isEmpty() || !client.ports(flags | Client.PHYSICAL).contains(ports.get(0))) {
            return 0;
        }
        return range(new JackLibrary._jack_port[] {client.jack.jack_port_by_name(client.handle, ports.get(0))}, mode)[
                1];
    }

    @Override
    public Counters counters() {
        return new Snapshot(serverFrames, xruns.get());
    }

    @Override
    public IOException stalled() {
        return new IOException("the JACK server stopped, or dropped this client");
    }

    @Override
    public void close() {
        callback = null;
        if (!closing && !callbacks.isEmpty()) {
            // Closing cancels JACK's threads, and one that is cancelled within Java hangs the JVM. So they leave first.
            closing = true;
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200 + 2000L * block / sampleRateHz));
        }
        client.closeOrGiveUp();
    }

    /** The server may lengthen its period, so that is taken in blocks. */
    private final class Period implements JackLibrary.JackProcessCallback {
        @Override
        public int invoke(int frames) {
            Callback running = callback;
            for (int done = 0; done < frames; done += block) {
                int count = Math.min(block, frames - done);
                long at = (long) FLOAT_BYTES * done;
                for (int channel = 0; channel < inputs.length; channel++) {
                    buffer.of(inputs[channel], frames).read(at, audio[channel], 0, count);
                }
                if (running == null) {
                    for (float[] channel : audio) {
                        Arrays.fill(channel, 0);
                    }
                } else {
                    running.process(audio, count);
                }
                for (int channel = 0; channel < outputs.length; channel++) {
                    buffer.of(outputs[channel], frames).write(at, audio[channel], 0, count);
                }
            }
            return closing ? 1 : 0; // Anything but 0 deactivates the client.
        }
    }
}
