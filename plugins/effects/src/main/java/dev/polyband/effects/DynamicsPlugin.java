package dev.polyband.effects;

import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An effect that runs {@link Dynamics}. Its own parameters include {@code attack} and {@code release}. */
abstract class DynamicsPlugin implements Plugin {
    private final BiFunction<Settings, SubbandLayout, Dynamics> processor;
    private final List<Parameter> parameters;

    DynamicsPlugin(BiFunction<Settings, SubbandLayout, Dynamics> processor, Parameter... own) {
        this.processor = processor;
        parameters = Stream.concat(
                        Stream.of(own),
                        Stream.of(
                                Parameter.choice("scale", Scale.OCTAVE, "The groups of bands that act as one."),
                                Parameter.toggle("link", true, "The loudest channel sets the gain of all.")))
                .toList();
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public double bandWidthHz() {
        return 200;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Levels.checkTime("attack", settings, layout, warn);
        Levels.checkTime("release", settings, layout, warn);
        return processor.apply(settings, layout);
    }
}
