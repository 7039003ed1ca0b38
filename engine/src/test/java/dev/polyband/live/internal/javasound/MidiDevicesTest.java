package dev.polyband.live.internal.javasound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.spi.MidiPort;
import dev.polyband.testing.Await;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.sound.midi.MidiEvent;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;
import javax.sound.midi.Sequencer;
import javax.sound.midi.ShortMessage;
import org.junit.jupiter.api.Test;

/** The JDK's sequencer stands for a device. */
class MidiDevicesTest {
    @Test
    void aDeviceIsPickedByAPartOfItsNameAndHeardUntilItIsClosed() throws Exception {
        Sequencer device = MidiSystem.getSequencer(false);
        Sequence song = new Sequence(Sequence.PPQ, 96);
        song.createTrack().add(new MidiEvent(new ShortMessage(ShortMessage.CONTROL_CHANGE, 2, 7, 99), 1));
        List<List<Integer>> heard = new CopyOnWriteArrayList<>();

        try (MidiPort port = MidiDevices.open(List.of(device), "SEQUENCER", (a, b, c) -> heard.add(List.of(a, b, c)))) {
            device.setSequence(song);
            device.start();
            Await.until("the message has come", () -> heard.contains(List.of(0xB2, 7, 99)));
            assertThat(port.description()).isEqualTo(device.getDeviceInfo().getName());
        }

        assertThat(device.isOpen()).isFalse();
        assertThat(MidiDevices.inputs()).noneMatch(Sequencer.class::isInstance);
        assertThatThrownBy(() -> MidiDevices.open(List.of(device), "keys", (a, b, c) -> {}))
                .hasMessageContaining("no MIDI input matches 'keys'; there are: ");
    }
}
