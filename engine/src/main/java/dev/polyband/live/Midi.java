package dev.polyband.live;

import dev.polyband.live.internal.javasound.MidiDevices;
import dev.polyband.spi.MidiPort;
import dev.polyband.spi.MidiReceiver;
import java.io.IOException;
import java.util.Optional;

/**
 * Opens MIDI inputs.
 *
 * <pre>{@code
 * EffectChain chain = EffectChain.of("gain:db.cc=7");
 * try (var midi = Midi.open("jack", "polyband", "", chain::receiveMidi);
 *         LiveSession session = new LiveJob().backend("jack").add(chain).start()) {
 *     session.await();
 * }
 * }</pre>
 */
public final class Midi {
    private Midi() {}

    /**
     * Listens to the MIDI of a backend, or where that has none of its own, to javax.sound.midi.
     *
     * @param runName the name by which other programs know the run
     * @param port a part of the name of the ports to hear, or nothing for all of the hardware's
     */
    public static MidiPort open(String backend, String runName, String port, MidiReceiver receiver) throws IOException {
        Optional<MidiPort> own = Backends.named(backend).openMidi(runName, port, receiver);
        return own.isPresent() ? own.get() : MidiDevices.open(MidiDevices.inputs(), port, receiver);
    }
}
