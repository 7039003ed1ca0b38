/** Runs TarsosDSP's processors inside bands, and Polyband inside TarsosDSP. TarsosDSP is under the GPL, version 3. */
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"}) // TarsosDSP has no descriptor.
module dev.polyband.tarsos {
    requires transitive dev.polyband;
    requires transitive TarsosDSP;
    requires static org.jspecify;

    exports dev.polyband.tarsos;

    provides dev.polyband.plugin.Plugin with
            dev.polyband.tarsos.internal.TarsosPlugin;
}
