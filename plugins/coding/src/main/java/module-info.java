/** A perceptual codec with parts to swap, masking models, PEAQ, sweeps, and subbands for NumPy. */
@SuppressWarnings("requires-automatic") // Some libraries have no descriptor.
module dev.polyband.coding {
    requires transitive dev.polyband;
    requires static org.jspecify;
    requires com.google.gson;
    requires commons.math3;
    requires de.siegmar.fastcsv;
    requires dev.polyband.reports;
    requires java.desktop;

    exports dev.polyband.coding;

    // For the entries of a sweep's journal, and the index of its decodes.
    opens dev.polyband.coding.internal.sweep to
            com.google.gson;

    provides dev.polyband.plugin.Plugin with
            dev.polyband.coding.internal.quantize.QuantizePlugin;
}
