package dev.polyband.effects;

import dev.polyband.Band;
import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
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
    public double bandWidthHz() {
        return 200;
    }

    @Override
    public boolean blendsItself(SubbandLayout layout) {
        return layout.isOversampled();
    }

    @Override
    public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
        Levels.checkTime("attack", settings, layout, warn);
        Levels.checkTime("release", settings, layout, warn);
        double aheadSamples = settings.number("lookahead") / 1000 * layout.sampleRateHz();
        int latency = aheadSamples == 0
                ? 0
                : layout.latencyStep() * (int) Math.ceil(aheadSamples / layout.latencyStep() - 1e-9);
        GroupGains.Common common = new GroupGains.Common(
                layout,
                settings.isOn("side") ? layout.side() : layout,
                settings.isOn("link"),
                (int) Math.round(latency / layout.sampleRateHz() * layout.frameRateHz()),
                slots -> laws.create(settings, layout, slots));
        Scale scale = settings.choice("scale", Scale.class);
        Zones zones = new Zones(settings, layout);
        float[] shares = shares(settings, layout, zones);
        checkRange(settings, layout, zones, warn);
        return zones.isEmpty()
                ? new Dynamics(common, scale.groupEdges(layout.bands()), shares, latency)
                : new ZonedDynamics(common, zones, scale, shares);
    }

    /** Returns how much of the effect each band takes, by {@code mix} and by those ends of the range that no crossover makes. */
    private float[] shares(Settings settings, SubbandLayout layout, Zones zones) {
        double from = zones.cutsFrom() ? 0 : settings.number("from");
        double to = zones.cutsTo() ? Double.POSITIVE_INFINITY : settings.number("to");
        double mix = settings.number("mix");
        float[] shares = new float[layout.bands().size()];
        for (int k = 0; k < shares.length; k++) {
            Band band = layout.bands().get(k);
            double insideHz = Math.min(to, band.highHz()) - Math.max(from, band.lowHz());
            shares[k] = blendsItself(layout) ? (float) (mix * Math.max(0, insideHz) / band.widthHz()) : 1;
        }
        return shares;
    }

    private static void checkRange(Settings settings, SubbandLayout layout, Zones zones, Consumer<String> warn) {
        double from = settings.number("from");
        double to = Math.min(settings.number("to"), layout.sampleRateHz() / 2);
        double share = zones.cutsFrom() && zones.cutsTo() ? zones.inside(Math.sqrt(from * to)) : 1;
        if (share < 0.9) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "%.0f to %.0f Hz is narrower than its crossovers can resolve, and gets %.0f%% of the effect; widen it",
                    from,
                    to,
                    100 * share));
        }
    }
}
