package dev.polyband.live;

import java.io.IOException;
import java.util.List;

/**
 * A sound device, or for JACK a port.
 *
 * @param name what {@code LiveJob.input} and {@code LiveJob.output} take
 * @param description the system's words for it
 * @param input whether it captures
 * @param output whether it plays
 */
public record AudioDevice(String name, String description, boolean input, boolean output) {
    /** Returns the devices of a {@linkplain LiveJob#backend backend}. Those of javax.sound start with the system's default. */
    public static List<AudioDevice> list(String backend) throws IOException {
        return Backends.named(backend).devices().stream()
                .map(device -> new AudioDevice(device.name(), device.description(), device.captures(), device.plays()))
                .toList();
    }
}
