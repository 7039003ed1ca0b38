package dev.polyband.jack.internal;

import com.sun.jna.CallbackThreadInitializer;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.polyband.spi.MidiPort;
import dev.polyband.spi.MidiReceiver;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jaudiolibs.jnajack.lowlevel.JackLibrary;

/** A client with one MIDI port, whose messages it hands on in the period in which they come. */
final class JackMidi implements MidiPort, JackLibrary.JackProcessCallback {
    // A jack_midi_event_t is a time of 32 bits, a size and a pointer.
    private static final int SIZE_AT = 8;
    private static final int BYTES_AT = 16;

    private final Client client;
    private final MidiReceiver receiver;
    private final JackLibrary._jack_port port;
    private final String name;
    private final List<String> sources;
    private final Memory event = new Memory(24);
    private final DirectCalls.Buffer buffer = new DirectCalls.Buffer();
    private volatile boolean closing;

    JackMidi(Client client, String wanted, MidiReceiver receiver) throws IOException {
        this.client = client;
        this.receiver = receiver;
        sources = client.pick(wanted.isEmpty() ? "default" : wanted, Client.MIDI, Client.SOURCE);
        port = client.register("in", Client.MIDI, Client.SINK);
        name = client.jack.jack_port_name(port);
    }

    /** It is to be closed if this fails. */
    void start() throws IOException {
        Native.setCallbackThreadInitializer(this, new CallbackThreadInitializer(true, false, "polyband-midi"));
        client.jack.jack_set_process_callback(client.handle, this, null);
        if (client.jack.jack_activate(client.handle) != 0) {
            throw new IOException("the JACK server would not start the MIDI client");
        }
        for (String source : sources) {
            client.connect(source, name);
        }
    }

    @Override
    public int invoke(int frames) {
        long events = Pointer.nativeValue(buffer.of(port, frames));
        for (int i = 0, count = DirectCalls.jack_midi_get_event_count(events); i < count; i++) {
            if (DirectCalls.jack_midi_event_get(Pointer.nativeValue(event), events, i) == 0
                    && event.getLong(SIZE_AT) == 3) {
                Pointer bytes = buffer.at(event.getLong(BYTES_AT));
                receiver.receive(bytes.getByte(0) & 0xFF, bytes.getByte(1) & 0xFF, bytes.getByte(2) & 0xFF);
            }
        }
        return closing ? 1 : 0; // Anything but 0 deactivates the client.
    }

    @Override
    public String description() {
        return "the JACK port " + name
                + (sources.isEmpty() ? ", which is yet to be connected" : ", fed by " + String.join(", ", sources));
    }

    /** Closing cancels JACK's thread, and one that is cancelled within Java hangs the JVM. So it leaves first. */
    @Override
    public void close() {
        client.closeOrGiveUp(() -> {
            long periodMillis =
                    1000L * client.jack.jack_get_buffer_size(client.handle) / DirectCalls.sampleRate(client.handle);
            closing = true;
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200 + 2 * periodMillis));
        });
    }
}
