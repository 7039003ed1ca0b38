package dev.polyband.effects.internal.dynamics;

import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Unit;

/** The effect {@code gate}. */
public final class GatePlugin extends DynamicsPlugin {
    public GatePlugin() {
        super(
                Gate::new,
                Parameter.number("threshold", Unit.DB, -140, 24, -50, "Where it opens; a full-scale sine is 0.")
                        .moving(),
                Parameter.number("hysteresis", Unit.DB, 0, 48, 3, "How much lower it closes.")
                        .moving(),
                Parameter.number("floor", Unit.DB, -140, 0, -60, "The gain when closed.")
                        .moving(),
                Parameter.number("attack", Unit.MS, 0, 5000, 1, "Time to open by 63%, in dB.")
                        .moving(),
                Parameter.number("hold", Unit.MS, 0, 20_000, 50, "The wait before it closes.")
                        .moving(),
                Parameter.number("release", Unit.MS, 0, 20_000, 100, "Time to close by 63%, in dB.")
                        .moving());
    }

    @Override
    public String name() {
        return "gate";
    }

    @Override
    public String summary() {
        return "Turns each group of frequencies down while it is quiet.";
    }

    @Override
    public String example() {
        return "gate:threshold=-50";
    }
}
