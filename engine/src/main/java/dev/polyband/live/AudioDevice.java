package dev.polyband.live;

import java.util.List;

/**
 * A sound device that javax.sound offers.
 *
 * @param name what {@link LiveJob#input} and {@link LiveJob#output} take
 * @param description the system's words for it
 * @param input whether it captures
 * @param output whether it plays
 */
public record AudioDevice(String name, String description, boolean input, boolean output) {
    /** Returns the devices, the system's default first. A machine without any gives an empty list. */
    public static List<AudioDevice> list() {
        return Mixers.system().devices();
    }
}
