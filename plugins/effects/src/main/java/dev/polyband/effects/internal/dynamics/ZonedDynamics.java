package dev.polyband.effects.internal.dynamics;

import dev.polyband.Blocks;
import dev.polyband.InBandFilter;
import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.fit.Complex;
import dev.polyband.effects.internal.fit.FittedFilter;
import dev.polyband.effects.internal.fit.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * A compressor or a gate on {@link Zones}. Each zone is filtered out of the block, and gets gains of its own.
 *
 * <p>In a stream the filters are causal, and the output is the sum of the zones and the outside, which at rest is an
 * all-pass. Offline they are linear-phase, and each zone's change is added to the delayed input, which at rest is exact.
 */
final class ZonedDynamics implements GainReducer {
    private static final double TOLERANCE = 0.02;

    /** The gain down to which a causal filter keeps that tolerance. */
    private static final double FLOOR = 0.03;

    /** Of the input. An offline zone's error sets how far the sound in it can be turned down. */
    private static final double OFFLINE_TOLERANCE = 3e-4;

    private record Zone(InBandFilter filter, InBandFilter hearing, GroupGains gains) {}

    private final Zones zones;
    private final Zone[] parts;
    private final boolean hearsSide;
    private final boolean causal;

    /** Makes what the zones are added to. */
    private final InBandFilter base;

    private final Subbands input;
    private final Subbands part;
    private final Subbands heard;

    ZonedDynamics(GroupGains.Common common, Zones zones, Scale scale) {
        this.zones = zones;
        SubbandLayout layout = common.layout();
        causal = !layout.isOffline();
        List<FittedFilter> filters = new ArrayList<>();
        List<FittedFilter> hearings = new ArrayList<>();
        for (int i = 0; i < zones.count(); i++) {
            int zone = i;
            filters.add(
                    causal
                            ? causalFit(hz -> zones.share(zone, hz), layout)
                            : FittedFilter.fit(
                                    new Target(
                                            hz -> new Complex(zones.share(zone, hz), 0),
                                            false,
                                            zones.crossoversHz(),
                                            1,
                                            OFFLINE_TOLERANCE),
                                    layout));
            Target.Response ear = common.hearsAll() ? hz -> new Complex(1, 0) : zones.hearing(zone);
            hearings.add(FittedFilter.fit(
                    new Target(
                            causal ? ear : hz -> new Complex(ear.at(hz).size(), 0),
                            causal,
                            zones.crossoversHz(),
                            FLOOR,
                            2 * TOLERANCE),
                    layout));
        }
        int lead = Stream.concat(filters.stream(), hearings.stream())
                .mapToInt(FittedFilter::leadFrames)
                .max()
                .orElseThrow();
        int latency = lead + common.aheadFrames();
        base = causal
                ? causalFit(hz -> 1 - zones.inside(hz), layout).start(layout, latency)
                : new InBandFilter(layout, latency * layout.latencyStep());
        parts = new Zone[zones.count()];
        for (int zone = 0; zone < parts.length; zone++) {
            int[] edges = (zones.isNarrow(zone) ? Scale.FULL : scale).groupEdges(layout.bands());
            // A tone beats with its mirror image at twice its frequency.
            double beatMs = Math.min(GroupMeter.LOW_BAND_MS, 700 / zones.lowHz(zone));
            parts[zone] = new Zone(
                    filters.get(zone).start(layout, latency),
                    hearings.get(zone).start(common.heard(), lead),
                    new GroupGains(common, edges, common.hearsAll() ? GroupMeter.LOW_BAND_MS : beatMs, causal ? 1 : 0));
        }
        hearsSide = common.heard() != layout;
        input = Blocks.spare(layout);
        part = Blocks.spare(layout);
        heard = Blocks.spare(common.heard());
    }

    private FittedFilter causalFit(DoubleUnaryOperator gain, SubbandLayout layout) {
        return FittedFilter.fit(
                new Target(
                        hz -> Complex.polar(gain.applyAsDouble(hz), zones.phase(hz)),
                        true,
                        zones.crossoversHz(),
                        FLOOR,
                        TOLERANCE),
                layout);
    }

    @Override
    public void process(Subbands block) {
        input.copyFrom(block);
        base.process(block);
        for (Zone zone : parts) {
            heard.copyFrom(hearsSide ? block.side() : input);
            zone.hearing.process(heard);
            part.copyFrom(input);
            zone.filter.process(part);
            zone.gains.process(heard, part);
            block.add(part);
        }
    }

    @Override
    public boolean shiftsPhase() {
        return causal;
    }

    @Override
    public int latencySamples() {
        return base.latencySamples();
    }

    @Override
    public double gainDb(double hz) {
        double gain = 1;
        for (int zone = 0; zone < parts.length; zone++) {
            gain += zones.share(zone, hz) * parts[zone].gains.change(hz);
        }
        return 20 * Math.log10(gain);
    }

    @Override
    public double reductionDb(double hz) {
        int zone = parts.length - 1;
        while (zone > 0 && hz < zones.lowHz(zone)) {
            zone--;
        }
        return parts[zone].gains.reductionDb(hz);
    }

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (previous instanceof ZonedDynamics old
                && zones.isLike(old.zones)
                && hearsSide == old.hearsSide
                && goOnFrom(old)) {
            return true;
        }
        reset();
        for (int zone = 0; previous instanceof GainReducer other && zone < parts.length; zone++) {
            parts[zone].gains.startFrom(other, 1.2 * zones.lowHz(zone));
        }
        return false;
    }

    private boolean goOnFrom(ZonedDynamics old) {
        boolean taken = base.takeOver(old.base);
        for (int i = 0; taken && i < parts.length; i++) {
            taken = parts[i].gains.isLike(old.parts[i].gains)
                    && parts[i].filter.takeOver(old.parts[i].filter)
                    && parts[i].hearing.takeOver(old.parts[i].hearing);
            if (taken) {
                parts[i].gains.takeOver(old.parts[i].gains);
            }
        }
        return taken;
    }

    @Override
    public void reset() {
        base.reset();
        for (Zone zone : parts) {
            zone.filter.reset();
            zone.hearing.reset();
            zone.gains.reset();
        }
    }
}
