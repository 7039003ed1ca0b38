package dev.polyband.effects;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.function.Consumer;

/** The effect {@code denoise}. */
public final class DenoisePlugin implements Plugin {
    public DenoisePlugin() {}

    @Override
    public String name() {
        return "denoise";
    }

    @Override
    public String summary() {
        return "Learns the steady noise in each band, and turns it down.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.number("floor", Unit.DB, -80, 0, -18, "The lowest gain; the noise left hides the warble."),
                Parameter.number("bias", Unit.DB, -20, 20, 0, "Takes the noise as this much louder than it is."),
                Parameter.number("track", Unit.MS, 20, 60_000, 1500, "How slowly it follows a change in the noise."));
    }

    @Override
    public double bandWidthHz() {
        return 70;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        return new Denoiser(settings, layout);
    }
}
