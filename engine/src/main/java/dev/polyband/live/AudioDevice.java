package dev.polyband.live;

import dev.polyband.spi.Backend;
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
    /** Returns javax.sound's devices, the system's default first. A machine without any gives an empty list. */
    public static List<AudioDevice> list() {
        return of(Backends.javaSound().devices());
    }

    /** Returns the devices of a {@linkplain LiveJob#backend backend}. */
    public static List<AudioDevice> list(String backend) throws IOException {
        return of(Backends.named(backend).devices());
    }

    private static List<AudioDevice> of(List<Backend.Device> devices) {
        return devices.stream()
                .map(device -> new AudioDevice(device.name(), device.description(), device.captures(), device.plays()))
                .toList();
    }
}
