package dev.polyband.effects.internal.dynamics;

import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Unit;

/** The effect {@code compress}. */
public final class CompressPlugin extends DynamicsPlugin {
    public CompressPlugin() {
        super(
                (knobs, frameRateHz, slots) -> new Compressor(knobs, frameRateHz),
                Parameter.number("threshold", Unit.DB, -120, 24, -24, "Where it starts; a full-scale sine is 0.")
                        .moving(),
                Parameter.number(
                                "ratio",
                                Unit.NUMBER,
                                1,
                                Double.POSITIVE_INFINITY,
                                4,
                                "dB in for each dB out, above that.")
                        .moving(),
                Parameter.number("knee", Unit.DB, 0, 48, 6, "The width of the bend.")
                        .moving(),
                Parameter.number("attack", Unit.MS, 0, 5000, 10, "Time to 63% of a fall in gain.")
                        .moving(),
                Parameter.number("release", Unit.MS, 0, 20_000, 100, "Time to 63% of a rise.")
                        .moving(),
                Parameter.number("makeup", Unit.DB, -60, 60, 0, "Gain added afterwards.")
                        .moving(),
                Parameter.number(
                                "upward",
                                Unit.NUMBER,
                                1,
                                Double.POSITIVE_INFINITY,
                                1,
                                "The ratio by which it raises quiet sound; 1 is off.")
                        .moving(),
                Parameter.number("below", Unit.DB, -120, 24, -40, "Where that starts.")
                        .moving(),
                Parameter.number("boost", Unit.DB, 0, 60, 12, "The most that it raises by.")
                        .moving());
    }

    @Override
    public String name() {
        return "compress";
    }

    @Override
    public String summary() {
        return "Turns each group of frequencies down while it is loud, and perhaps up while it is quiet.";
    }

    @Override
    public String example() {
        return "compress:threshold=-24,ratio=4";
    }
}
