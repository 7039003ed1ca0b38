package dev.polyband.live.internal.javasound;

import dev.polyband.spi.Backend;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.Mixer;
import org.jspecify.annotations.Nullable;

/** Finds devices by name. */
public record Mixers(List<Mixer> all) {
    public static Mixers system() {
        return new Mixers(Arrays.stream(AudioSystem.getMixerInfo())
                .map(AudioSystem::getMixer)
                .toList());
    }

    static String name(Mixer mixer) {
        return mixer.getMixerInfo().getName();
    }

    List<Backend.Device> devices() {
        return all.stream()
                .map(mixer -> new Backend.Device(
                        name(mixer),
                        mixer.getMixerInfo().getDescription(),
                        Direction.INPUT.isOfferedBy(mixer),
                        Direction.OUTPUT.isOfferedBy(mixer)))
                .filter(device -> device.captures() || device.plays())
                .toList();
    }

    /** Returns the device of that name, or the only one whose name contains it. No name, or {@code default}, means the system's default. */
    Mixer find(Direction direction, @Nullable String wanted) throws IOException {
        List<Mixer> offered = all.stream().filter(direction::isOfferedBy).toList();
        if (offered.isEmpty()) {
            throw new IOException("there is no audio " + direction.word
                    + " device; connect one, or check that the sound server is running");
        }
        if (wanted == null || wanted.equalsIgnoreCase("default")) {
            // ALSA marks its default. Windows and macOS list theirs first, on Windows under a translated name.
            return offered.stream()
                    .filter(mixer -> name(mixer).endsWith("[default]"))
                    .findFirst()
                    .orElse(offered.get(0));
        }
        List<Mixer> matches = new ArrayList<>();
        for (Mixer mixer : offered) {
            if (name(mixer).equals(wanted)) {
                return mixer;
            }
            if (name(mixer).toLowerCase(Locale.ROOT).contains(wanted.toLowerCase(Locale.ROOT))) {
                matches.add(mixer);
            }
        }
        if (matches.size() != 1) {
            throw new IOException((matches.isEmpty() ? "no " : "more than one ") + direction.word + " device matches '"
                    + wanted + "'; there are: "
                    + offered.stream().map(Mixers::name).collect(Collectors.joining(", ")));
        }
        return matches.get(0);
    }
}
