package dev.polyband.spi;

/** An open MIDI input. */
public interface MidiPort extends AutoCloseable {
    /** Says for people where its messages come from. */
    String description();

    @Override
    void close();
}
