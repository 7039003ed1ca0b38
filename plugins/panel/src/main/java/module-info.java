/** Controls a running chain of effects from a browser, or by Open Sound Control. */
@SuppressWarnings("requires-automatic") // Some libraries have no descriptor.
module dev.polyband.panel {
    requires static org.jspecify;
    requires com.google.gson;
    requires transitive dev.polyband;
    requires javaosc.core;
    requires jdk.httpserver;
    requires org.slf4j; // For JavaOSC.

    exports dev.polyband.panel;
}
