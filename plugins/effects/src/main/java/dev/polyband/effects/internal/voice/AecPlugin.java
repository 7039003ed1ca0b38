package dev.polyband.effects.internal.voice;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.function.Consumer;

/** The effect {@code aec}, an acoustic echo canceller. Its input is the microphone, and its side input the far end. */
public final class AecPlugin implements Plugin {
    public AecPlugin() {}

    @Override
    public String name() {
        return "aec";
    }

    @Override
    public String summary() {
        return "Removes the echo of the side input, which a loudspeaker plays, from a microphone.";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.number("tail", Unit.MS, 16, 2000, 256, "How long the room echoes, after the bulk delay."),
                Parameter.toggle("suppress", true, "Turns down the echo that is left, and adds comfort noise."));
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
        if (!layout.isOversampled()) {
            throw new IllegalArgumentException("the bank must be oversampled, since no filter within a band can cancel"
                    + " the aliases of a critically sampled one; use a preset such as live or oversampled-256");
        }
        if (layout.sideChannels() == 0) {
            throw new IllegalArgumentException(
                    "the far end is missing; give what the loudspeaker plays as the side input (--side)");
        }
        if (layout.sideChannels() > 2) {
            throw new IllegalArgumentException("the far end must be mono or stereo, but the side input has "
                    + layout.sideChannels() + " channels; mix it down");
        }
        return new EchoCanceller(layout, settings.number("tail") / 1000, settings.isOn("suppress"));
    }
}
