package dev.polyband.live;

import dev.polyband.live.internal.Backend;
import dev.polyband.live.internal.javasound.JavaSound;
import dev.polyband.live.internal.javasound.Mixers;
import java.io.IOException;
import java.util.List;

/**
 * A sound device, or for JACK a port.
 *
 * @param name what {@link LiveJob#input} and {@link LiveJob#output} take
 * @param description the system's words for it
 * @param input whether it captures
 * @param output whether it plays
 */
public record AudioDevice(String name, String description, boolean input, boolean output) {
    /** Returns javax.sound's devices, the system's default first. A machine without any gives an empty list. */
    public static List<AudioDevice> list() {
        return new JavaSound(Mixers::system).devices();
    }

    /** Returns the devices of a {@linkplain LiveJob#backend backend}. */
    public static List<AudioDevice> list(String backend) throws IOException {
        return Backend.named(backend).devices();
    }
}
