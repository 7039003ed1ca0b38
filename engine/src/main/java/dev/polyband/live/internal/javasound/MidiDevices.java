package dev.polyband.live.internal.javasound;

import dev.polyband.spi.MidiPort;
import dev.polyband.spi.MidiReceiver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import javax.sound.midi.MidiDevice;
import javax.sound.midi.MidiMessage;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.MidiUnavailableException;
import javax.sound.midi.Receiver;
import javax.sound.midi.Sequencer;
import javax.sound.midi.ShortMessage;

/** Open inputs of javax.sound.midi. */
public record MidiDevices(List<MidiDevice> devices) implements MidiPort {
    private record Passing(MidiReceiver receiver) implements Receiver {
        @Override
        public void send(MidiMessage message, long time) {
            if (message instanceof ShortMessage bytes) {
                receiver.receive(bytes.getStatus(), bytes.getData1(), bytes.getData2());
            }
        }

        @Override
        public void close() {}
    }

    /** Returns the system's inputs, without the JDK's own player of MIDI files. */
    public static List<MidiDevice> inputs() throws IOException {
        List<MidiDevice> inputs = new ArrayList<>();
        for (MidiDevice.Info info : MidiSystem.getMidiDeviceInfo()) {
            try {
                MidiDevice device = MidiSystem.getMidiDevice(info);
                if (device.getMaxTransmitters() != 0 && !(device instanceof Sequencer)) {
                    inputs.add(device);
                }
            } catch (MidiUnavailableException e) {
                throw unavailable(info, e);
            }
        }
        return inputs;
    }

    /** Opens those of some devices whose names hold a text. */
    public static MidiPort open(List<MidiDevice> all, String part, MidiReceiver receiver) throws IOException {
        MidiDevices picked = new MidiDevices(all.stream()
                .filter(device -> device.getDeviceInfo()
                        .getName()
                        .toLowerCase(Locale.ROOT)
                        .contains(part.toLowerCase(Locale.ROOT)))
                .toList());
        if (picked.devices.isEmpty()) {
            throw new IOException(
                    all.isEmpty()
                            ? "there is no MIDI input; plug one in, or use --backend jack for JACK's MIDI"
                            : "no MIDI input matches '" + part + "'; there are: " + new MidiDevices(all).description());
        }
        for (MidiDevice device : picked.devices) {
            try {
                device.open();
                device.getTransmitter().setReceiver(new Passing(receiver));
            } catch (MidiUnavailableException e) {
                picked.close();
                throw unavailable(device.getDeviceInfo(), e);
            }
        }
        return picked;
    }

    private static IOException unavailable(MidiDevice.Info info, MidiUnavailableException e) {
        return new IOException("the MIDI input " + info.getName() + " does not open: " + e.getMessage(), e);
    }

    @Override
    public String description() {
        return devices.stream().map(device -> device.getDeviceInfo().getName()).collect(Collectors.joining(", "));
    }

    @Override
    public void close() {
        devices.forEach(MidiDevice::close);
    }
}
