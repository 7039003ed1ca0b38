/** Makes an LV2 plugin of a chain of effects, and runs it inside the host. */
module dev.polyband.lv2 {
    requires static org.jspecify;
    requires transitive dev.polyband;

    exports dev.polyband.lv2;
}
