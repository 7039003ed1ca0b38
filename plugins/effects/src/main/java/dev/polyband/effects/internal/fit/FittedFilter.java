package dev.polyband.effects.internal.fit;

import dev.polyband.InBandFilter;
import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.StorageLimit;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The filters with which the bands of an oversampled bank follow a target together. Immutable. */
public final class FittedFilter {
    private final Target target;
    private final SubbandLayout layout;
    private final List<BandTaps> bands;
    private final BandShape shape;
    private final double largestGain;

    private FittedFilter(Target target, SubbandLayout layout, List<BandTaps> bands) {
        this.target = target;
        this.layout = layout;
        this.bands = bands;
        shape = BandShape.of(layout);
        largestGain = bands.stream()
                .mapToDouble(taps -> IntStream.range(0, taps.count())
                        .mapToDouble(n -> Math.abs(taps.real()[n]) + Math.abs(taps.imag()[n]))
                        .sum())
                .max()
                .orElseThrow();
    }

    public static FittedFilter fit(Target target, SubbandLayout layout) {
        return new FittedFilter(target, layout, BandFit.fit(target, layout));
    }

    /** Gives each band only the gain that a real target has at its centre. */
    public static FittedFilter gains(Target target, SubbandLayout layout) {
        return new FittedFilter(
                target,
                layout,
                layout.bands().stream()
                        .map(band -> BandTaps.gain(
                                target.response().at(band.centerHz()).re()))
                        .toList());
    }

    /** Returns the frames by which its longest filter looks ahead. */
    public int leadFrames() {
        return bands.stream().mapToInt(BandTaps::middle).max().orElseThrow();
    }

    /** Returns where each band misses most. */
    public DoubleStream weakSpotsHz() {
        return bands.stream().filter(taps -> taps.count() > 1).mapToDouble(BandTaps::worstHz);
    }

    /** Makes a filter that runs on blocks of a layout, with a latency of at least the {@link #leadFrames}. */
    public InBandFilter start(SubbandLayout blocks, int latencyFrames) {
        StorageLimit.require(blocks.channels()
                * bands.stream()
                        .mapToLong(taps -> taps.count() == 1 ? 0 : 4L * latencyFrames + 8L * taps.count())
                        .sum());
        InBandFilter filter = new InBandFilter(blocks, latencyFrames * blocks.latencyStep());
        for (int k = 0; k < bands.size(); k++) {
            BandTaps taps = bands.get(k);
            if (taps.count() == 1) {
                filter.gain(k, flushed(taps.real()[0]), target.causal() ? flushed(taps.imag()[0]) : 0);
            } else {
                int zeros = latencyFrames - taps.middle();
                filter.fir(k, delayed(taps.real(), zeros), delayed(taps.imag(), zeros));
            }
        }
        return filter;
    }

    private static double[] delayed(double[] taps, int zeros) {
        return IntStream.range(-zeros, taps.length)
                .mapToDouble(n -> n < 0 ? 0 : flushed(taps[n]))
                .toArray();
    }

    /** A coefficient this small is unheard, and would make slow subnormal products. */
    private static double flushed(double tap) {
        return Math.abs(tap) < 1e-14 ? 0 : tap;
    }

    /** Returns the gain that a tone really gets. The bank's own ripple is left out. */
    public double gainAt(double hz) {
        Complex wanted = target.response().at(hz);
        double matters = 1e-4 * Math.max(wanted.size(), target.floor()) / Math.max(largestGain, wanted.size());
        double widthHz = layout.bands().get(0).widthHz();
        int reach = (int) Math.min(bands.size(), shape.reachHz(matters) / widthHz + 1);
        int nearest = (int) (hz / widthHz);
        double angle = 2 * Math.PI * hz / layout.frameRateHz();
        // In plain numbers, since garbage from a dragged curve brings on collections, which stop the audio.
        double re = wanted.re();
        double im = wanted.im();
        // Bands below 0 Hz and above half the rate are the mirror images of the others.
        for (int image = nearest - reach + 1; image <= nearest + reach; image++) {
            int k = Math.floorMod(image, 2 * bands.size());
            int sign = k < bands.size() ? 1 : -1;
            Complex got = bands.get(sign > 0 ? k : 2 * bands.size() - 1 - k).at(sign * angle);
            Complex share = shape.at(hz - (image + 0.5) * widthHz);
            double missRe = got.re() - wanted.re();
            double missIm = sign * got.im() - wanted.im();
            re += share.re() * missRe - share.im() * missIm;
            im += share.re() * missIm + share.im() * missRe;
        }
        return Math.sqrt(re * re + im * im);
    }
}
