package dev.polyband.live.internal;

import dev.polyband.live.AudioDevice;
import dev.polyband.live.internal.javasound.JavaSound;
import dev.polyband.live.internal.javasound.Mixers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An audio system. Those outside the engine are found by {@link ServiceLoader}. */
public interface Backend {
    /**
     * What a run asks for. Null leaves a choice to the backend.
     *
     * @param captures false where the sound comes from a file
     * @param rateIsFixed whether any other rate than the given one is an error
     */
    record Request(
            @Nullable String input,
            @Nullable String output,
            boolean captures,
            int sampleRateHz,
            boolean rateIsFixed,
            int channels,
            @Nullable Integer block,
            @Nullable Integer buffer,
            Consumer<String> warn) {}

    String name();

    List<AudioDevice> devices() throws IOException;

    /** Settles the format with the devices, which stay silent until they are started. */
    Duplex open(Request request) throws IOException;

    static Backend named(String name) {
        List<Backend> all = new ArrayList<>(List.of(new JavaSound(Mixers::system)));
        ServiceLoader.load(Backend.class).forEach(all::add);
        return all.stream()
                .filter(backend -> backend.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("there is no backend '" + name + "'; the class path has "
                                + all.stream().map(Backend::name).collect(Collectors.joining(", "))));
    }
}
