package dev.polyband.effects.internal.voice;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.nio.file.Path;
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
        return "Learns the noise under speech or music, and turns it down.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.number("floor", Unit.DB, -80, 0, -18, "The lowest gain; the noise left hides the warble.")
                        .moving(),
                Parameter.number("bias", Unit.DB, -20, 20, 0, "Takes the noise as this much louder than it is.")
                        .moving(),
                Parameter.number("track", Unit.MS, 20, 60_000, 1500, "How slowly it follows a change in the noise."),
                Parameter.choice(
                        "for", Material.AUTO, "What it keeps; auto tells by itself. In music only hiss is noise."),
                Parameter.file("noise", "A recording of the noise alone, which it uses in place of tracking."),
                Parameter.number("learn", Unit.MS, 0, 60_000, 0, "Takes this much of what comes next for the noise.")
                        .repeatable());
    }

    @Override
    public double bandWidthHz(Settings settings) {
        return 32;
    }

    @Override
    public boolean readsLevels() {
        return true;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        String file = settings.text("noise");
        double learnSeconds = settings.number("learn") / 1000;
        if (learnSeconds > 0 && learnSeconds < NoiseSample.LEAST_SECONDS) {
            warn.accept("learn is in milliseconds, and under 100 tells little of the noise; write it like learn=1s");
        }
        return new Denoiser(
                new DenoiseOptions(
                        settings.choice("for", Material.class),
                        settings.moving("floor"),
                        settings.moving("bias"),
                        settings.number("track") / 1000,
                        file.isEmpty() ? List.of() : List.of(NoiseSample.measure(Path.of(file), layout, warn)),
                        learnSeconds,
                        settings.timesGiven("learn")),
                layout);
    }
}
