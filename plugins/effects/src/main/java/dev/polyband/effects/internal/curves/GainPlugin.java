package dev.polyband.effects.internal.curves;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.Collections;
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
                Parameter.number("db", Unit.DB, Double.NEGATIVE_INFINITY, Levels.MAX_DB, 0, "The change; -inf mutes.")
                        .moving(),
                Equalizer.PHASE);
    }

    @Override
    public double bandWidthHz(Settings settings) {
        return 200;
    }

    @Override
    public boolean needsShortFilters(Settings settings) {
        return settings.number("from") > 0 || Double.isFinite(settings.number("to"));
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        if (!blendsItself(layout)) {
            return new Level(settings.moving("db"), null, layout);
        }
        if (settings.number("from") == 0 && settings.number("to") >= layout.sampleRateHz() / 2) {
            return new Level(settings.moving("db"), settings.moving("mix"), layout);
        }
        // The edges of a range are fitted filters, which each gain needs anew.
        Curve curve = Curve.level(settings.number("db"), layout.sampleRateHz());
        return new Equalizer(Collections.nCopies(layout.channels(), curve), settings, layout, warn);
    }

    @Override
    public boolean blendsItself(SubbandLayout layout) {
        return layout.isOversampled();
    }
}
