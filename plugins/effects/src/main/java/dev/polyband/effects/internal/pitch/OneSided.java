package dev.polyband.effects.internal.pitch;

import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.fit.BandShape;
import dev.polyband.effects.internal.fit.Complex;
import dev.polyband.effects.internal.fit.Target;
import java.util.List;

/**
 * The causal response that passes the frequencies which a shift keeps between 0 Hz and half the rate, and stops all others,
 * negative ones too. A band near 0 Hz holds a tone and its mirror image, which a shift would move in opposite ways.
 *
 * <p>With {@code λ(f) = ln(1 − r·exp(−2πjf/rate))}, which is causal and for {@code r} near 1 has a sawtooth as its imaginary part,
 * {@code λ(f − low) − λ(f − high)} has an imaginary part that is π higher between the two edges than outside. Its multiple by
 * {@code −j·depth/π} is thus the logarithm of a minimum-phase band-pass.
 */
final class OneSided implements Target.Response {
    /** In nepers; 70 dB. */
    private static final double DEPTH = 8;

    /** How soft the edges are. They cost 0.2 dB at six times this distance. */
    private static final double SOFT_HZ = 10;

    private final double rateHz;
    private final double shiftHz;
    private final double lowHz;
    private final double highHz;
    private final double widthHz;
    private final int bandCount;
    private final int distance;
    private final BandShape shape;
    private final int reach;

    /** The bands move by {@code distance} places. */
    OneSided(double shiftHz, int distance, SubbandLayout layout) {
        this.shiftHz = shiftHz;
        this.distance = distance;
        rateHz = layout.sampleRateHz();
        lowHz = Math.max(0, -shiftHz);
        highHz = rateHz / 2 - Math.max(0, shiftHz);
        widthHz = layout.bands().get(0).widthHz();
        bandCount = layout.bands().size();
        shape = BandShape.of(layout);
        reach = (int) Math.ceil(shape.reachHz(1e-6) / widthHz) + 1;
    }

    List<Double> edgesHz() {
        return List.of(lowHz, highHz);
    }

    @Override
    public Complex at(double hz) {
        Complex log = edge(hz - lowHz).minus(edge(hz - highHz));
        double inside = log.im() / Math.PI + (highHz - lowHz) / rateHz;
        return Complex.polar(Math.exp(DEPTH * (inside - 1)) / carried(hz), -DEPTH / Math.PI * log.re());
    }

    @Override
    public Complex around(double hz, double rateHz) {
        return at(hz);
    }

    /** Two softnesses, whose tails cancel. */
    private Complex edge(double hz) {
        return log(hz, SOFT_HZ).times(2).minus(log(hz, 2 * SOFT_HZ));
    }

    private Complex log(double hz, double softHz) {
        Complex z = new Complex(1, 0)
                .minus(Complex.polar(Math.exp(-2 * Math.PI * softHz / rateHz), -2 * Math.PI * hz / rateHz));
        return new Complex(Math.log(z.size()), Math.atan2(z.im(), z.re()));
    }

    /** Returns the share of a tone that real bands carry. The rest would need bands below 0 Hz or above half the rate. */
    private double carried(double hz) {
        double inside = Math.max(lowHz, Math.min(highHz, hz));
        int nearest = (int) (inside / widthHz);
        double all = 0;
        double real = 0;
        for (int k = nearest - reach; k <= nearest + reach; k++) {
            double share = Math.sqrt(shape.at(inside - (k + 0.5) * widthHz).size()
                    * shape.at(inside + shiftHz - (k + distance + 0.5) * widthHz)
                            .size());
            all += share;
            real += Math.min(k, k + distance) >= 0 && Math.max(k, k + distance) < bandCount ? share : 0;
        }
        return Math.max(0.25, real / all);
    }
}
