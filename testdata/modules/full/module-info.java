/** An application that uses every library module. Formats and backends need no line here: they are found as services. */
module example.full {
    requires dev.polyband.coding;
    requires dev.polyband.design;
    requires dev.polyband.effects;
    requires dev.polyband.tarsos;

    uses dev.polyband.spi.Backend;

    provides dev.polyband.plugin.Plugin with
            example.full.Own;
}
