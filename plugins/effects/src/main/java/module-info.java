/** The standard effects. They have no API: {@link dev.polyband.plugin.EffectChain} finds them by name. */
@SuppressWarnings("requires-automatic") // juniversalchardet has no descriptor.
module dev.polyband.effects {
    requires dev.polyband;
    requires com.github.albfernandez.juniversalchardet;
    requires static org.jspecify;

    provides dev.polyband.plugin.Plugin with
            dev.polyband.effects.internal.curves.GainPlugin,
            dev.polyband.effects.internal.eqfiles.EqPlugin,
            dev.polyband.effects.internal.dynamics.CompressPlugin,
            dev.polyband.effects.internal.dynamics.GatePlugin,
            dev.polyband.effects.internal.voice.DenoisePlugin,
            dev.polyband.effects.internal.voice.AecPlugin,
            dev.polyband.effects.internal.time.DelayPlugin,
            dev.polyband.effects.internal.time.FreezePlugin,
            dev.polyband.effects.internal.pitch.PitchPlugin,
            dev.polyband.effects.internal.pitch.ShiftPlugin,
            dev.polyband.effects.internal.hum.DehumPlugin,
            dev.polyband.effects.internal.dynamics.VocodePlugin,
            dev.polyband.effects.internal.level.LimitPlugin;
}
