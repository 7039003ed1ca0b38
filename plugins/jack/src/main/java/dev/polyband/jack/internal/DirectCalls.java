package dev.polyband.jack.internal;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;

/** What JNAJack lacks: latency reports, and calls that make no new object in each period. */
final class DirectCalls {
    static final int CAPTURE_LATENCY = 0;
    static final int PLAYBACK_LATENCY = 1;

    /** JACK asks for the latency in one direction. */
    public interface LatencyCallback extends Callback {
        void invoke(int mode);
    }

    /** One pointer that is aimed anew for each copy. */
    static final class Buffer extends Pointer {
        Buffer() {
            super(0);
        }

        Buffer of(JackLibrary._jack_port port, int frames) {
            return at(jack_port_get_buffer(Pointer.nativeValue(port.getPointer()), frames));
        }

        Buffer at(long address) {
            peer = address;
            return this;
        }
    }

    private DirectCalls() {}

    static synchronized void load() {
        if (!Platform.is64Bit()) {
            throw new UnsatisfiedLinkError("pointers are passed as 64-bit integers");
        }
        if (!Native.registered(DirectCalls.class)) {
            Native.register(DirectCalls.class, Platform.isWindows() ? "jack64" : "jack");
        }
    }

    static int sampleRate(JackLibrary._jack_client client) {
        return jack_get_sample_rate(Pointer.nativeValue(client.getPointer()));
    }

    private static native int jack_get_sample_rate(long client);

    private static native long jack_port_get_buffer(long port, int frames);

    static native int jack_midi_get_event_count(long buffer);

    static native int jack_midi_event_get(long event, long buffer, int index);

    static native String jack_get_version_string();

    static native int jack_set_latency_callback(JackLibrary._jack_client client, LatencyCallback callback, long unused);

    /** A range is its least and its greatest value. */
    static native void jack_port_get_latency_range(JackLibrary._jack_port port, int mode, int[] range);

    static native void jack_port_set_latency_range(JackLibrary._jack_port port, int mode, int[] range);
}
