package dev.polyband.effects.internal.dynamics;

import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.function.Consumer;

/** The effect {@code vocode}. */
public final class VocodePlugin implements Plugin {
    public VocodePlugin() {}

    @Override
    public String name() {
        return "vocode";
    }

    @Override
    public String summary() {
        return "Gives each group of frequencies the level that it has in the side input.";
    }

    @Override
    public String example() {
        return "vocode:scale=bark";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.choice("scale", Scale.ERB, "The groups of frequencies that act as one."),
                Parameter.number("attack", Unit.MS, 0, 5000, 5, "Time to 63% of a rise in power.")
                        .moving(),
                Parameter.number("release", Unit.MS, 0, 20_000, 15, "Time to 63% of a fall.")
                        .moving(),
                Parameter.number("boost", Unit.DB, 0, 80, 40, "The most that a weak group is raised by.")
                        .moving());
    }

    @Override
    public double bandWidthHz(Settings settings) {
        return 100;
    }

    @Override
    public boolean blendsItself(SubbandLayout layout) {
        return layout.isOversampled();
    }

    @Override
    public boolean readsLevels() {
        return true;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Levels.checkTime("attack", settings, layout, warn);
        Levels.checkTime("release", settings, layout, warn);
        return new Vocoder(settings, layout, warn);
    }
}
