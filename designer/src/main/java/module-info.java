/** Designs, measures, imports and exports filter banks. */
@SuppressWarnings("requires-automatic") // Some libraries have no descriptor.
module dev.polyband.design {
    requires transitive dev.polyband;
    requires static org.jspecify;
    requires com.google.gson;
    requires commons.math3;
    requires dev.polyband.reports;
    requires ejml.core;
    requires ejml.ddense;

    exports dev.polyband.design;
    exports dev.polyband.design.modulated;
    exports dev.polyband.design.nonuniform;
    exports dev.polyband.design.twochannel;
}
