package dev.polyband.jack.internal;

import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.IntByReference;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;
import org.jaudiolibs.jnajack.lowlevel.JackLibraryDirect;
import org.jspecify.annotations.Nullable;

/** A connection to the server. It uses JNAJack's low level, whose callbacks make no garbage. */
final class Client implements AutoCloseable {
    /** Flags of a port that gives sound, and of one that takes it. */
    static final int SOURCE = JackLibrary.JackPortFlags.JackPortIsOutput;

    static final int SINK = JackLibrary.JackPortFlags.JackPortIsInput;
    static final int PHYSICAL = JackLibrary.JackPortFlags.JackPortIsPhysical;

    static final String MIDI = JackLibrary.JACK_DEFAULT_MIDI_TYPE;

    private static final String AUDIO = JackLibrary.JACK_DEFAULT_AUDIO_TYPE;
    private static final long PATIENCE_MILLIS = 3000;

    /** The library would print several lines of its own for each failure. */
    private static final JackLibrary.func QUIET = message -> {};

    final JackLibraryDirect jack;
    final JackLibrary._jack_client handle;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Client(JackLibraryDirect jack, JackLibrary._jack_client handle) {
        this.jack = jack;
        this.handle = handle;
    }

    static Client open(String name) throws IOException {
        JackLibraryDirect jack;
        try {
            jack = new JackLibraryDirect();
            DirectCalls.load();
        } catch (LinkageError e) {
            throw new IOException(
                    "the JACK library does not load; install JACK (Debian: jackd2, or pipewire-jack), for a"
                            + " 64-bit Java, or use the backend javasound",
                    e);
        }
        jack.jack_set_error_function(QUIET);
        jack.jack_set_info_function(QUIET);
        JackLibrary._jack_client handle =
                jack.jack_client_open(name, JackLibrary.JackOptions.JackNoStartServer, new IntByReference());
        if (handle == null) {
            throw new IOException("no JACK server is running; start one, or use the backend javasound");
        }
        return new Client(jack, handle);
    }

    JackLibrary._jack_port register(String name, int flags) throws IOException {
        return register(name, AUDIO, flags);
    }

    JackLibrary._jack_port register(String name, String type, int flags) throws IOException {
        JackLibrary._jack_port port =
                jack.jack_port_register(handle, name, type, new NativeLong(flags), new NativeLong(0));
        if (port == null) {
            throw new IOException("the JACK server refused the port " + name + "; use fewer channels");
        }
        return port;
    }

    List<String> ports(int flags) {
        return ports(AUDIO, flags);
    }

    private List<String> ports(String type, int flags) {
        return take(jack.jack_get_ports(handle, "", type, new NativeLong(flags)));
    }

    List<String> connections(JackLibrary._jack_port port) {
        return take(jack.jack_port_get_connections(port));
    }

    private List<String> take(@Nullable Pointer names) {
        if (names == null) {
            return List.of();
        }
        List<String> list = List.of(names.getStringArray(0));
        jack.jack_free(names);
        return list;
    }

    /**
     * Returns the ports that a user's text picks: for each of its comma-separated parts, the port of that name, or else
     * all whose names contain it. {@code default} picks the hardware's, and {@code none} picks none.
     */
    List<String> pick(String text, int flags) throws IOException {
        return pick(text, AUDIO, flags);
    }

    List<String> pick(String text, String type, int flags) throws IOException {
        if (text.equalsIgnoreCase("default")) {
            return ports(type, flags | PHYSICAL);
        }
        if (text.equalsIgnoreCase("none")) {
            return List.of();
        }
        List<String> all = ports(type, flags);
        List<String> picked = new ArrayList<>();
        for (String part : all.contains(text) ? List.of(text) : List.of(text.split(",", -1))) {
            String wanted = part.strip();
            List<String> matches = all.contains(wanted)
                    ? List.of(wanted)
                    : all.stream()
                            .filter(name -> name.toLowerCase(Locale.ROOT).contains(wanted.toLowerCase(Locale.ROOT)))
                            .toList();
            if (matches.isEmpty()) {
                throw new IOException("no JACK port for "
                        + (type.equals(MIDI) ? "MIDI" : flags == SOURCE ? "input" : "output") + " matches '" + wanted
                        + "'; there are" + (all.isEmpty() ? " none" : ": " + String.join(", ", all)));
            }
            picked.addAll(matches);
        }
        return picked;
    }

    void connect(String source, String sink) throws IOException {
        int status = jack.jack_connect(handle, source, sink);
        int alreadyConnected = 17;
        if (status != 0 && status != alreadyConnected) {
            throw new IOException("the JACK server would not connect " + source + " to " + sink);
        }
    }

    /** Leaves and closes on a thread of its own, and waits only a few seconds, since a dead server may never answer. */
    void closeOrGiveUp(Runnable leave) {
        Thread closing = new Thread(
                () -> {
                    leave.run();
                    close();
                },
                "polyband-closing");
        closing.setDaemon(true);
        closing.start();
        try {
            closing.join(PATIENCE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            jack.jack_client_close(handle);
        }
    }
}
