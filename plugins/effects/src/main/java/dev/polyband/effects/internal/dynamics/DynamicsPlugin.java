package dev.polyband.effects.internal.dynamics;

import dev.polyband.Band;
import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.effects.internal.common.Levels;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Settings;
import dev.polyband.plugin.Unit;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** An effect whose gains follow the level, by a {@link GainLaw}. Its own parameters include {@code attack} and {@code release}. */
abstract class DynamicsPlugin implements Plugin {
    @FunctionalInterface
    interface Laws {
        GainLaw create(Settings settings, SubbandLayout layout, int slots);
    }

    private final Laws laws;
    private final List<Parameter> parameters;

    DynamicsPlugin(Laws laws, Parameter... own) {
        this.laws = laws;
        parameters = Stream.concat(
                        Stream.of(own),
                        Stream.of(
                                Parameter.choice("scale", Scale.OCTAVE, "The groups of bands that act as one."),
                                Parameter.toggle("link", true, "The loudest channel sets the gain of all."),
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
        double aheadSamples = settings.number("lookahead") / 1000 * layout.sampleRateHz();
        int latency = aheadSamples == 0
                ? 0
                : layout.latencyStep() * (int) Math.ceil(aheadSamples / layout.latencyStep() - 1e-9);
        Scale scale = settings.choice("scale", Scale.class);
        Zones zones = new Zones(settings, layout);
        checkRange(settings, layout, zones, warn);
        double from = zones.cutsFrom() ? 0 : settings.number("from");
        double to = zones.cutsTo() ? Double.POSITIVE_INFINITY : settings.number("to");
        GroupGains.Common common = new GroupGains.Common(
                layout,
                settings.isOn("side") ? layout.side() : layout,
                settings.isOn("side") && scale == Scale.FULL, // So that a voice can turn the bass down.
                k -> share(layout.bands().get(k), from, to),
                settings.number("mix"),
                settings.isOn("link"),
                (int) Math.round(latency / layout.sampleRateHz() * layout.frameRateHz()),
                slots -> laws.create(settings, layout, slots));
        return zones.isEmpty()
                ? new Dynamics(common, scale.groupEdges(layout.bands()), latency)
                : new ZonedDynamics(common, zones, scale);
    }

    private static double share(Band band, double from, double to) {
        return Math.max(0, Math.min(to, band.highHz()) - Math.max(from, band.lowHz())) / band.widthHz();
    }

    private static void checkRange(Settings settings, SubbandLayout layout, Zones zones, Consumer<String> warn) {
        double from = settings.number("from");
        double to = Math.min(settings.number("to"), layout.sampleRateHz() / 2);
        double share = zones.cutsFrom() && zones.cutsTo() ? zones.inside(Math.sqrt(from * to)) : 1;
        if (share < 0.9) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "%.0f to %.0f Hz is narrower than its crossovers can resolve, and gets %.0f%% of the effect; widen"
                            + " it",
                    from,
                    to,
                    100 * share));
        }
    }
}
