package dev.polyband.pulse.internal;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The client library of PulseAudio, which PipeWire serves too. Pointers are integers, so that calls make no garbage. */
final class Libpulse {
    static final int CONTEXT_NOAUTOSPAWN = 1;
    static final int CONTEXT_READY = 4;
    static final int STREAM_READY = 2;
    static final int STREAM_DONT_MOVE = 0x200;
    static final int STREAM_ADJUST_LATENCY = 0x2000;
    static final int STREAM_EARLY_REQUESTS = 0x4000;
    static final int SAMPLE_FLOAT32LE = 5;
    static final int MOST_CHANNELS = 32;

    private Libpulse() {}

    static synchronized void load() throws IOException {
        try {
            if (!Platform.is64Bit()) {
                throw new UnsatisfiedLinkError("pointers are passed as 64-bit integers");
            }
            if (!Native.registered(Libpulse.class)) {
                Native.register(Libpulse.class, "libpulse.so.0");
            }
        } catch (LinkageError e) {
            throw new IOException("a sink needs Linux, a 64-bit Java and libpulse (Debian: pulseaudio-utils)", e);
        }
    }

    static native long pa_mainloop_new();

    static native long pa_mainloop_get_api(long loop);

    static native int pa_mainloop_iterate(long loop, int block, long result);

    static native void pa_mainloop_free(long loop);

    static native long pa_context_new(long api, String name);

    static native int pa_context_connect(long context, @Nullable String server, int flags, long spawner);

    static native int pa_context_get_state(long context);

    static native void pa_context_disconnect(long context);

    static native void pa_context_unref(long context);

    /** A map is a count and {@link #MOST_CHANNELS} positions. */
    static native long pa_channel_map_parse(int[] map, String positions);

    /** A format is the kind of sample, the rate and the channels. */
    static native long pa_stream_new(long context, String name, int[] format, int[] map);

    /** The sizes, in bytes, are the greatest, the target, that at which playback starts, a request's and a fragment's. */
    static native int pa_stream_connect_playback(
            long stream, String sink, int[] sizes, int flags, long volume, long partner);

    static native int pa_stream_connect_record(long stream, String source, int[] sizes, int flags);

    static native int pa_stream_get_state(long stream);

    static native long pa_stream_get_buffer_attr(long stream);

    static native int pa_stream_get_device_index(long stream);

    static native long pa_stream_writable_size(long stream);

    static native long pa_stream_readable_size(long stream);

    static native int pa_stream_write(long stream, long data, long bytes, long freer, long offset, int seek);

    static native int pa_stream_peek(long stream, long data, long bytes);

    static native int pa_stream_drop(long stream);

    static native void pa_stream_unref(long stream);
}
