package dev.polyband.jack.internal;

import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import dev.polyband.spi.MidiPort;
import dev.polyband.spi.MidiReceiver;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs the engine inside JACK's own callback, so that nothing is buffered. */
public final class JackBackend implements Backend {
    public JackBackend() {}

    @Override
    public String name() {
        return "jack";
    }

    @Override
    public List<Device> devices() throws IOException {
        try (Client client = Client.open("polyband")) {
            return Stream.concat(
                            client.ports(Client.SOURCE).stream()
                                    .map(name -> new Device(name, "JACK port", true, false)),
                            client.ports(Client.SINK).stream().map(name -> new Device(name, "JACK port", false, true)))
                    .toList();
        }
    }

    @Override
    public Duplex open(Request request) throws IOException {
        Client client = Client.open(request.name());
        try {
            return new JackDuplex(client, request);
        } catch (IOException | RuntimeException e) {
            client.close();
            throw e;
        }
    }

    @Override
    public Optional<MidiPort> openMidi(String runName, String port, MidiReceiver receiver) throws IOException {
        Client client = Client.open(runName + "-midi");
        JackMidi midi = null;
        try {
            midi = new JackMidi(client, port, receiver);
            midi.start();
            return Optional.of(midi);
        } catch (IOException | RuntimeException e) {
            if (midi != null) {
                midi.close();
            }
            client.close();
            throw e;
        }
    }
}
