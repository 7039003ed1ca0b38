/**
 * Runs filter banks on audio: in memory, on files and live. Start at {@link dev.polyband.Engine}.
 *
 * <p>The module does not require {@code jdk.incubator.vector}, which would make every user's compiler warn. It reads that module
 * if Java was started with it, and then uses the vector kernel.
 */
// Some libraries have no descriptor, and the modules that get private packages are built later.
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic", "module"})
module dev.polyband {
    requires static jdk.compiler;
    requires static org.jspecify;
    requires com.github.albfernandez.juniversalchardet;
    requires com.google.gson;
    requires commons.math3;
    requires HdrHistogram;
    requires transitive JTransforms;
    requires java.compiler;
    requires transitive java.desktop;
    requires jdk.management;
    requires jdk.unsupported;

    exports dev.polyband;
    exports dev.polyband.io;
    exports dev.polyband.lab;
    exports dev.polyband.level;
    exports dev.polyband.live;
    exports dev.polyband.modulated;
    exports dev.polyband.nonuniform;
    exports dev.polyband.plugin;
    exports dev.polyband.spi;
    exports dev.polyband.tree;
    exports dev.polyband.internal to
            dev.polyband.coding,
            dev.polyband.design;
    exports dev.polyband.internal.math to
            dev.polyband.design;
    exports dev.polyband.io.internal to
            dev.polyband.coding;
    exports dev.polyband.io.internal.ffmpeg to
            dev.polyband.coding,
            dev.polyband.formats;
    exports dev.polyband.io.internal.tags to
            dev.polyband.formats;
    exports dev.polyband.modulated.internal to
            dev.polyband.design;

    uses dev.polyband.plugin.Plugin;
    uses dev.polyband.spi.Backend;
    uses dev.polyband.spi.FileFormat;
}
