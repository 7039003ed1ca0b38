package dev.polyband.effects.internal.pitch;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.plugin.Moving;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The effect {@code shift}. */
public final class ShiftPlugin implements Plugin {
    public ShiftPlugin() {}

    @Override
    public String name() {
        return "shift";
    }

    @Override
    public String summary() {
        return "Moves every frequency by the same number of hertz.";
    }

    @Override
    public String example() {
        return "shift:hz=100";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.number("hz", Unit.HZ, -20_000, 20_000, 0, "Up, or if negative, down."));
    }

    @Override
    public double bandWidthHz(Settings settings) {
        return 200;
    }

    @Override
    public boolean needsShortFilters(Settings settings) {
        return true;
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        double hz = settings.number("hz");
        if (Math.abs(hz) >= layout.sampleRateHz() / 2) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT, "no sound would be left, since the audio ends at %.0f Hz", layout.sampleRateHz() / 2));
        }
        Band lowest = layout.bands().get(0);
        boolean wholeBands = Math.abs(Math.IEEEremainder(hz / lowest.widthHz(), 1)) < 0.01;
        if (hz != 0 && !Shifter.isUniform(layout.bands())) {
            warn.accept("this bank's bands differ, so a tone that is shifted past its band's edge folds back; use one"
                    + " oversampled 4 times");
        } else if (!wholeBands && lowest.rateHz() < 3 * lowest.widthHz()) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "this bank resolves steps of %.3f Hz, and adds false tones to other shifts; use one oversampled 4"
                            + " times",
                    lowest.widthHz()));
        }
        Moving moving = settings.moving("hz");
        return moving.least() == 0 && moving.most() == 0 ? block -> {} : new Shifter(hz, moving, layout);
    }
}
