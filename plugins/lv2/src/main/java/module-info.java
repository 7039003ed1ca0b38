/** Makes an LV2 plugin of a chain of effects, and runs it inside the host. */
@SuppressWarnings("module") // The digit is part of the standard's name, and no version.
module dev.polyband.lv2 {
    requires static org.jspecify;
    requires transitive dev.polyband;

    exports dev.polyband.lv2;
}
