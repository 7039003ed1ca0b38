package dev.polyband.spi;

/** Takes MIDI messages of three bytes. It may be called on a real-time thread, so it must not allocate, lock or wait. */
@FunctionalInterface
public interface MidiReceiver {
    /** Takes the bytes as numbers from 0 to 255. */
    void receive(int status, int first, int second);
}
