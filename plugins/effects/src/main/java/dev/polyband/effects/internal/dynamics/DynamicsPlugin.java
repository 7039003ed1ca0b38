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
import java.util.stream.Stream;

/** An effect whose gains follow the level, by a {@link GainLaw}. Its own parameters include {@code attack} and {@code release}. */
abstract class DynamicsPlugin implements Plugin {
    private final GainLaw.Maker laws;
    private final List<Parameter> parameters;

    DynamicsPlugin(GainLaw.Maker laws, Parameter... own) {
        this.laws = laws;
        parameters = Stream.concat(
                        Stream.of(own),
                        Stream.of(
                                Parameter.choice("scale", Scale.OCTAVE, "The groups of frequencies that act as one."),
                                Parameter.toggle("link", true, "The loudest channel sets the gain of all but the LFE."),
                                Parameter.number(
                                        "lookahead", Unit.MS, 0, 1000, 0, "How early it acts; adds as much latency."),
                                Parameter.toggle("side", false, "Follows the level of the side input.")))
                .toList();
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public double bandWidthHz(Settings settings) {
        return 200;
    }

    @Override
    public boolean blendsItself(SubbandLayout layout) {
        return layout.isOversampled();
    }

    @Override
    public boolean needsShortFilters(Settings settings) {
        return true;
    }

    @Override
    public boolean readsLevels() {
        return true;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Levels.checkTime("attack", settings, layout, warn);
        Levels.checkTime("release", settings, layout, warn);
        return new Dynamics(settings, layout, laws, warn);
    }
}
