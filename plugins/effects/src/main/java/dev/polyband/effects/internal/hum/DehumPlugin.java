package dev.polyband.effects.internal.hum;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.function.Consumer;

/** The effect {@code dehum}. */
public final class DehumPlugin implements Plugin {
    public DehumPlugin() {}

    @Override
    public String name() {
        return "dehum";
    }

    @Override
    public String summary() {
        return "Finds mains hum, and removes it by notches that follow its harmonics.";
    }

    @Override
    public String example() {
        return "dehum:harmonics=40";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.automatic(
                        "hz", Unit.HZ, 40, 70, "The mains. Given one, the notches are always there, and always wide."),
                Parameter.number(
                        "harmonics",
                        Unit.NUMBER,
                        1,
                        100,
                        20,
                        "How many it removes, counting the fundamental; rounded."),
                Parameter.number(
                                "width",
                                Unit.HZ,
                                1,
                                8,
                                4,
                                "Of each notch, at most. A narrower one spares more, and settles more slowly.")
                        .moving());
    }

    /** Its notches narrow while their band is loud, so far wider bands would follow the hum more slowly. */
    @Override
    public double bandWidthHz(Settings settings) {
        return 200;
    }

    @Override
    public boolean needsShortFilters(Settings settings) {
        return true;
    }

    /** A notch is in the range or it is not, whatever band it lies in. */
    @Override
    public boolean blendsItself(SubbandLayout layout) {
        return true;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        if (!layout.isOversampled()) {
            throw new IllegalArgumentException(
                    "notches inside bands need an oversampled bank, such as default or live");
        }
        if (layout.frameRateHz() < Dehummer.LEAST_RATE_HZ) {
            throw new IllegalArgumentException(
                    "this bank's bands are too narrow to follow the mains at this sample rate; use fewer bands");
        }
        return new Dehummer(settings, layout, warn);
    }
}
