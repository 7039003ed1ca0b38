package dev.polyband.coding.internal.quantize;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.function.Consumer;

/** The effect {@code quantize}: the codec's noise, live. */
public final class QuantizePlugin implements Plugin {
    @Override
    public String name() {
        return "quantize";
    }

    @Override
    public String summary() {
        return "Adds the noise that coding each channel would leave at a bit rate.";
    }

    @Override
    public String example() {
        return "quantize:bitrate=64";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.number("bitrate", Unit.NUMBER, 1, 2000, 64, "In kbit/s, for all channels together."));
    }

    @Override
    public double bandWidthHz(Settings settings) {
        return 200;
    }

    @Override
    public boolean readsLevels() {
        return true;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        return new LiveQuantizer(layout, 1000 * settings.number("bitrate"));
    }
}
