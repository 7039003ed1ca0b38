/** A perceptual codec with parts to swap, a masking model, and subbands for NumPy. */
@SuppressWarnings("requires-automatic") // Some libraries have no descriptor.
module dev.polyband.coding {
    requires transitive dev.polyband;
    requires static org.jspecify;
    requires com.google.gson;
    requires dev.polyband.reports;
    requires java.desktop;
    requires JTransforms;

    exports dev.polyband.coding;

    // For the entries of a sweep's journal.
    opens dev.polyband.coding.internal to
            com.google.gson;

    provides dev.polyband.plugin.Plugin with
            dev.polyband.coding.QuantizePlugin;
}
