package dev.polyband.pulse.internal;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import dev.polyband.spi.Line;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;

/**
 * A stream of floats to or from the sound server, on a connection of its own. It is pinned to its device: the server would otherwise
 * move it to whichever becomes the default, and that may be our own sink.
 */
final class PulseLine implements Line {
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final int PERIODS = 4;

    /** A sink to play to, or a source, and the stream's format. */
    record End(String client, String device, boolean plays, int rateHz, int channels, String positions)
            implements Line.Opener {
        @Override
        public Line open(int block, int bufferFrames) throws IOException {
            PulseLine line = new PulseLine(this, block);
            try {
                line.connect(bufferFrames);
                return line;
            } catch (IOException e) {
                line.close();
                throw e;
            }
        }

        @Override
        public IOException stopped() {
            return new IOException("the sound server's device '" + device + "' stopped; check that it is still there");
        }

        @Override
        public String toString() {
            return device;
        }
    }

    /** The rest of what the server last gave. Without an address, it is a gap. */
    private static final class Fragment extends Pointer {
        private long offset;
        private long bytes;

        Fragment() {
            super(0);
        }

        void aim(Memory peeked) {
            peer = peeked.getLong(0);
            bytes = peeked.getLong(Long.BYTES);
        }

        float next() {
            offset += Float.BYTES;
            return peer == 0 ? 0 : getFloat(offset - Float.BYTES);
        }
    }

    private final End end;
    private final int block;
    private final int frameBytes;
    private final float[] interleaved;
    private final Memory outgoing;
    private final Memory peeked = new Memory(2 * Long.BYTES);
    private final Fragment fragment = new Fragment();
    private final long loop = Libpulse.pa_mainloop_new();
    private final long context;

    private long stream;
    private int deviceIndex;
    private int bufferFrames;
    private long clippedSamples;
    private boolean closed;

    private PulseLine(End end, int block) {
        this.end = end;
        this.block = block;
        frameBytes = end.channels * Float.BYTES;
        interleaved = new float[block * end.channels];
        outgoing = new Memory((long) block * frameBytes);
        context = Libpulse.pa_context_new(Libpulse.pa_mainloop_get_api(loop), end.client);
    }

    private void connect(int wantedFrames) throws IOException {
        Libpulse.pa_context_connect(context, null, Libpulse.CONTEXT_NOAUTOSPAWN, 0);
        await(() -> Libpulse.pa_context_get_state(context), Libpulse.CONTEXT_READY);
        int[] map = new int[1 + Libpulse.MOST_CHANNELS];
        Libpulse.pa_channel_map_parse(map, end.positions);
        int[] format = {Libpulse.SAMPLE_FLOAT32LE, end.rateHz, end.channels};
        stream = Libpulse.pa_stream_new(context, end.plays ? "output" : "input", format, map);
        if (stream == 0) {
            throw new IOException("the sound server takes no " + end.channels + " channels at " + end.rateHz + " Hz");
        }
        int period = Math.max(1, wantedFrames / PERIODS) * frameBytes;
        int[] sizes = {-1, wantedFrames * frameBytes, 2 * period, period, period};
        if (end.plays) {
            int flags = Libpulse.STREAM_DONT_MOVE | Libpulse.STREAM_EARLY_REQUESTS;
            Libpulse.pa_stream_connect_playback(stream, end.device, sizes, flags, 0, 0);
        } else {
            int flags = Libpulse.STREAM_DONT_MOVE | Libpulse.STREAM_ADJUST_LATENCY;
            Libpulse.pa_stream_connect_record(stream, end.device, sizes, flags);
        }
        await(() -> Libpulse.pa_stream_get_state(stream), Libpulse.STREAM_READY);
        deviceIndex = Libpulse.pa_stream_get_device_index(stream);
        bufferFrames = end.plays
                ? new Pointer(Libpulse.pa_stream_get_buffer_attr(stream)).getInt(Integer.BYTES) / frameBytes
                : wantedFrames;
    }

    /** The states above the one that is awaited are failures. */
    private void await(IntSupplier state, int ready) throws IOException {
        long start = System.nanoTime();
        while (state.getAsInt() != ready) {
            if (state.getAsInt() > ready || System.nanoTime() - start > PATIENCE_NANOS) {
                throw end.stopped();
            }
            if (Libpulse.pa_mainloop_iterate(loop, 0, 0) <= 0) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
            }
        }
    }

    @Override
    public int bufferFrames() {
        return bufferFrames;
    }

    /** It also does the connection's work. */
    @Override
    public synchronized int availableFrames() throws IOException {
        do {
            requireInPlace();
        } while (Libpulse.pa_mainloop_iterate(loop, 0, 0) > 0);
        long bytes = end.plays
                ? Libpulse.pa_stream_writable_size(stream)
                : Libpulse.pa_stream_readable_size(stream) - fragment.offset;
        return (int) (bytes / frameBytes);
    }

    private void requireInPlace() throws IOException {
        if (closed
                || Libpulse.pa_stream_get_state(stream) != Libpulse.STREAM_READY
                || Libpulse.pa_stream_get_device_index(stream) != deviceIndex) {
            throw end.stopped();
        }
    }

    @Override
    public synchronized void read(float[][] audio) throws IOException {
        requireInPlace();
        long address = Pointer.nativeValue(peeked);
        for (int n = 0; n < block; n++) {
            for (float[] channel : audio) {
                if (fragment.offset == 0) {
                    Libpulse.pa_stream_peek(stream, address, address + Long.BYTES);
                    fragment.aim(peeked);
                }
                channel[n] = fragment.next();
                if (fragment.offset >= fragment.bytes) {
                    Libpulse.pa_stream_drop(stream);
                    fragment.offset = 0;
                }
            }
        }
    }

    @Override
    public synchronized void write(float[][] audio) throws IOException {
        for (int i = 0; i < interleaved.length; i++) {
            float sample = audio[i % end.channels][i / end.channels];
            interleaved[i] = Math.max(-1, Math.min(1, sample));
            clippedSamples += interleaved[i] == sample ? 0 : 1;
        }
        outgoing.write(0, interleaved, 0, interleaved.length);
        send(block);
    }

    @Override
    public synchronized void writeSilence(int frames) throws IOException {
        outgoing.clear();
        for (int left = frames; left > 0; left -= block) {
            send(Math.min(block, left));
        }
    }

    private void send(int frames) throws IOException {
        requireInPlace();
        Libpulse.pa_stream_write(stream, Pointer.nativeValue(outgoing), (long) frames * frameBytes, 0, 0, 0);
    }

    @Override
    public long clippedSamples() {
        return clippedSamples;
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            if (stream != 0) {
                Libpulse.pa_stream_drop(stream); // A connection that ends waits for any fragment that is still held.
                Libpulse.pa_stream_unref(stream);
            }
            Libpulse.pa_context_disconnect(context);
            Libpulse.pa_context_unref(context);
            Libpulse.pa_mainloop_free(loop);
        }
    }
}
