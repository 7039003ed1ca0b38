/** Writes the HTML reports and NumPy archives of Polyband's other modules. It has no API of its own. */
@SuppressWarnings("module") // The modules that use it are built later.
module dev.polyband.reports {
    requires static org.jspecify;

    exports dev.polyband.reports.internal to
            dev.polyband.coding,
            dev.polyband.design;
    exports dev.polyband.reports.internal.html to
            dev.polyband.coding,
            dev.polyband.design;
    exports dev.polyband.reports.internal.npy to
            dev.polyband.coding,
            dev.polyband.design;
}
