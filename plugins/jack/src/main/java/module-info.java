/** Adds the backend {@code jack} to live audio. */
@SuppressWarnings("requires-automatic") // Some libraries have no descriptor.
module dev.polyband.jack {
    requires static org.jspecify;
    requires com.sun.jna;
    requires dev.polyband;
    requires jnajack;

    // JNA binds the native methods, and calls the callbacks, by reflection.
    opens dev.polyband.jack.internal to
            com.sun.jna;

    provides dev.polyband.spi.Backend with
            dev.polyband.jack.internal.JackBackend;
}
