package dev.polyband.effects.internal.dynamics;

import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.fit.Complex;
import dev.polyband.effects.internal.fit.Target;
import dev.polyband.plugin.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a compressor or a gate divides the spectrum where its bank's bands are too wide for the purpose.
 *
 * <p>Crossovers inside the bands cut off an end of the range that the bands would blur. They also part the low octaves
 * that would otherwise share a group, wherever that would let one sound move another far from it: below such an end, and
 * with a side input. The gains of the zones and of what lies outside them sum to 1.
 */
final class Zones {
    private static final int ORDER = 8;
    private static final int STEEPEST = 64;

    /** In noise bandwidths. Bands blur an edge below this frequency more than a crossover does, or a range this narrow. */
    private static final double COARSE = 4;

    /** Bands with less noise bandwidth than this part the octaves well enough for a side input. */
    private static final double FINE_HZ = 130;

    private static final double LOWEST_OCTAVE_HZ = 125 / Math.sqrt(2);

    /** An octave's edge is left out within this factor of an end of the range. */
    private static final double NEAR = 1.2;

    /** A zone hears this factor beyond its edges, so that all zones which carry a tone also answer to it; but less far beyond the range. */
    private static final double HEARING = 1.6;

    private final double rateHz;
    private final @Nullable Crossover from;
    private final @Nullable Crossover to;
    private final List<Crossover> octaves = new ArrayList<>();

    /** The number of zones that each act as one group. A last zone may have the bank's own groups instead. */
    private final int narrow;

    Zones(Settings settings, SubbandLayout layout) {
        rateHz = layout.sampleRateHz();
        double low = settings.number("from");
        double high = settings.number("to") < rateHz / 2 ? settings.number("to") : Double.POSITIVE_INFINITY;
        double widthHz = layout.bands().get(0).noiseBandwidthHz();
        double coarseHz = layout.isOversampled() && low < rateHz / 2 ? Math.min(COARSE * widthHz, 0.45 * rateHz) : 0;
        // Steep enough that the middle of the range gets all but a 300th of the effect.
        double needed = 2 * Math.log(600) / Math.log(high / low);
        int order = (int) Math.min(STEEPEST, Math.max(ORDER, 4 * Math.ceil(needed / 4)));
        boolean tight = high - low < coarseHz;
        from = low > 0 && (low < coarseHz || tight) ? new Crossover(low, order, rateHz) : null;
        to = high < coarseHz || tight ? new Crossover(high, order, rateHz) : null;
        Scale scale = settings.choice("scale", Scale.class);
        boolean parted = scale != Scale.FULL
                && scale != Scale.BAND
                && widthHz > FINE_HZ
                && (from != null || to != null || settings.isOn("side"));
        for (double hz = LOWEST_OCTAVE_HZ; parted && hz < 1.5 * coarseHz && hz < 0.25 * rateHz; hz *= 2) {
            if (hz > low * NEAR && hz < high / NEAR) {
                octaves.add(new Crossover(hz, ORDER, rateHz));
            }
        }
        narrow = parted && to != null ? count() : octaves.size();
    }

    /** Tells whether the bands alone serve. */
    boolean isEmpty() {
        return from == null && to == null && octaves.isEmpty();
    }

    int count() {
        return octaves.size() + 1;
    }

    boolean isNarrow(int zone) {
        return zone < narrow;
    }

    boolean cutsFrom() {
        return from != null;
    }

    boolean cutsTo() {
        return to != null;
    }

    /** Tells whether the other has the same crossovers but for the ends of the range, which may lie elsewhere. */
    boolean isLike(Zones other) {
        boolean like = cutsFrom() == other.cutsFrom() && cutsTo() == other.cutsTo() && count() == other.count();
        return like
                && (octaves.isEmpty()
                        || octaves.get(0).hz() == other.octaves.get(0).hz());
    }

    List<Double> crossoversHz() {
        return all().map(Crossover::hz).sorted().toList();
    }

    private Stream<Crossover> all() {
        return Stream.concat(octaves.stream(), Stream.of(from, to).filter(Objects::nonNull));
    }

    /** Returns the share of a tone that is in any zone. */
    double inside(double hz) {
        return (from == null ? 1 : from.high(hz)) * (to == null ? 1 : to.low(hz));
    }

    /** Returns the share of a tone that is in one zone. */
    double share(int zone, double hz) {
        double share = inside(hz) * (zone < octaves.size() ? octaves.get(zone).low(hz) : 1);
        for (int i = 0; i < zone; i++) {
            share *= octaves.get(i).high(hz);
        }
        return share;
    }

    /** Returns the phase that all zones and the outside have when they are causal. */
    double phase(double hz) {
        double phase = (from == null ? 0 : from.phase(hz)) + (to == null ? 0 : to.phase(hz));
        for (Crossover octave : octaves) {
            phase += octave.phase(hz);
        }
        return phase;
    }

    /** Returns the causal filter through which a zone listens: Butterworth slopes of 48 dB an octave, or steeper. */
    Target.Response hearing(int zone) {
        Crossover below = zone > 0 ? octaves.get(zone - 1) : from;
        Crossover above = zone < octaves.size() ? octaves.get(zone) : to;
        Crossover lowCut = below == null ? null : widened(below, -1);
        Crossover highCut = above == null || above.hz() * HEARING > 0.48 * rateHz ? null : widened(above, 1);
        return hz -> Complex.polar(
                Math.sqrt((lowCut == null ? 1 : lowCut.high(hz)) * (highCut == null ? 1 : highCut.low(hz))),
                ((lowCut == null ? 0 : lowCut.phase(hz)) + (highCut == null ? 0 : highCut.phase(hz))) / 2);
    }

    private Crossover widened(Crossover edge, int direction) {
        return new Crossover(
                edge.hz()
                        * Math.pow(
                                HEARING,
                                (edge.equals(from) || edge.equals(to) ? 0.5 : 1) * direction * ORDER / edge.order()),
                2 * edge.order(),
                rateHz);
    }

    /** Returns about the lowest frequency that a zone holds much of. */
    double lowHz(int zone) {
        return zone > 0 ? octaves.get(zone - 1).hz() : from == null ? 0 : from.hz();
    }
}
