package dev.polyband.cli.common;

import dev.polyband.Kernel;
import java.util.Optional;

/**
 * Brings the Vector API into the running JVM. With {@code --add-modules}, the JVM would print a warning on every run
 * that nothing can silence, ahead of the command's own one line. This uses the loader with which the JDK adds its own
 * agent modules; the jar's manifest exports it.
 */
public final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    private VectorModule() {}

    /** Loads the module, and returns what still keeps the vector kernel from running. */
    public static Optional<String> obstacle() {
        load();
        return Kernel.whyNoVector()
                .map(reason -> reason.contains("start Java") ? reason + " (in POLYBAND_OPTS)" : reason);
    }

    /** Loads the module if it can. */
    public static synchronized void load() {
        if (ModuleLayer.boot().findModule(NAME).isPresent()) {
            return;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
        } catch (ReflectiveOperationException e) {
            // The engine then names the missing module.
        }
    }
}
