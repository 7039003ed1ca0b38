package dev.polyband.live;

import dev.polyband.live.internal.javasound.JavaSound;
import dev.polyband.live.internal.javasound.Mixers;
import dev.polyband.spi.Backend;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;

/** Finds backends by name. */
final class Backends {
    private Backends() {}

    /** Returns the default. It is no service, so that it survives a merged jar that keeps only one list of services. */
    static JavaSound javaSound() {
        return new JavaSound(Mixers::system);
    }

    static Backend named(String name) {
        Backend builtIn = javaSound();
        if (builtIn.name().equalsIgnoreCase(name)) {
            return builtIn;
        }
        List<String> names = new ArrayList<>(List.of(builtIn.name()));
        for (Backend backend : ServiceLoader.load(Backend.class)) {
            if (backend.name().equalsIgnoreCase(name)) {
                return backend;
            }
            names.add(backend.name());
        }
        throw new IllegalArgumentException(
                "there is no backend '" + name + "'; the class path has " + String.join(", ", names));
    }
}
