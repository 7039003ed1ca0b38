/** The standard effects. {@link dev.polyband.plugin.EffectChain} finds them by name. */
@SuppressWarnings("requires-automatic") // juniversalchardet has no descriptor.
module dev.polyband.effects {
    requires transitive dev.polyband;
    requires com.github.albfernandez.juniversalchardet;
    requires static org.jspecify;

    exports dev.polyband.effects;

    provides dev.polyband.plugin.Plugin with
            dev.polyband.effects.GainPlugin,
            dev.polyband.effects.EqPlugin,
            dev.polyband.effects.CompressPlugin,
            dev.polyband.effects.GatePlugin,
            dev.polyband.effects.DenoisePlugin,
            dev.polyband.effects.AecPlugin,
            dev.polyband.effects.DelayPlugin,
            dev.polyband.effects.FreezePlugin,
            dev.polyband.effects.ShiftPlugin,
            dev.polyband.effects.DehumPlugin,
            dev.polyband.effects.VocodePlugin;
}
