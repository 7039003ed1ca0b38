/** Adds the backend {@code sink} to live audio. */
@SuppressWarnings("requires-automatic") // Some libraries have no descriptor.
module dev.polyband.pulse {
    requires static org.jspecify;
    requires com.sun.jna;
    requires dev.polyband;

    // JNA binds the native methods by reflection.
    opens dev.polyband.pulse.internal to
            com.sun.jna;

    provides dev.polyband.spi.Backend with
            dev.polyband.pulse.internal.SinkBackend;
}
