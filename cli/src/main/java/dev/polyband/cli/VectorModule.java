package dev.polyband.cli;

/**
 * Brings the Vector API into the running JVM. With {@code --add-modules}, the JVM would print a warning on every run
 * that nothing can silence, ahead of the command's own one line. This uses the loader with which the JDK adds its own
 * agent modules; the jar's manifest exports it.
 */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    private VectorModule() {}

    /** Returns whether the module is there now. */
    static synchronized boolean load() {
        if (ModuleLayer.boot().findModule(NAME).isPresent()) {
            return true;
        }
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }
}
