package dev.polyband.effects;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** The effect {@code gain}. */
public final class GainPlugin implements Plugin {
    public GainPlugin() {}

    @Override
    public String name() {
        return "gain";
    }

    @Override
    public String summary() {
        return "Changes the level.";
    }

    @Override
    public String example() {
        return "gain:db=-20,from=3k,to=6k";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.number("db", Unit.DB, Double.NEGATIVE_INFINITY, Levels.MAX_DB, 0, "The change; -inf mutes."));
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        double[] gains = new double[layout.bands().size()];
        Arrays.fill(gains, Levels.amplitude(settings.number("db")));
        return new BandGains(gains);
    }
}
