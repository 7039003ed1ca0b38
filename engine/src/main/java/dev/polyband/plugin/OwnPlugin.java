package dev.polyband.plugin;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import java.util.List;
import java.util.function.Consumer;

/** The plugin of a caller's own processor. */
record OwnPlugin(String name, SubbandProcessor processor) implements Plugin {
    @Override
    public String summary() {
        return name;
    }

    @Override
    public List<Parameter> parameters() {
        return List.of();
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        return processor;
    }

    @Override
    public double bandWidthHz(Settings settings) {
        return processor.bandWidthHz();
    }

    @Override
    public double widestBandHz(Settings settings) {
        return processor.widestBandHz();
    }
}
