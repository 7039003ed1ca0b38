package dev.polyband.effects.internal.eqfiles;

import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.effects.internal.curves.Curve;
import dev.polyband.effects.internal.curves.Equalizer;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** The effect {@code eq}. */
public final class EqPlugin implements Plugin {
    public EqPlugin() {}

    @Override
    public String name() {
        return "eq";
    }

    @Override
    public String summary() {
        return "Follows a curve, straight between its points over log frequency and level past the ends.";
    }

    @Override
    public String example() {
        return "eq:100=-6,1k=0,8k=3";
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(
                Parameter.curve(-Levels.MAX_DB, Levels.MAX_DB, "A point of the curve."),
                Parameter.file("file", "A text file of Equalizer APO, AutoEq or REW, whose gain adds to any points."),
                Equalizer.PHASE);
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
        String file = settings.text("file");
        List<Curve> curves = file.isEmpty()
                ? Collections.nCopies(layout.channels(), Curve.level(0, layout.sampleRateHz()))
                : EqFile.read(Path.of(file), layout, warn);
        Map<Curve, Curve> withPoints = new HashMap<>();
        curves.forEach(curve -> withPoints.computeIfAbsent(curve, own -> own.plus(settings.points())));
        return new Equalizer(
                curves.stream()
                        .map(curve -> Objects.requireNonNull(withPoints.get(curve)))
                        .toList(),
                settings,
                layout,
                warn);
    }

    @Override
    public boolean blendsItself(SubbandLayout layout) {
        return layout.isOversampled();
    }
}
