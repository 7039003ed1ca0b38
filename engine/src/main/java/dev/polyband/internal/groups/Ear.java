package dev.polyband.internal.groups;

import static dev.polyband.internal.kernel.CellLoops.POLES;

import dev.polyband.internal.kernel.CellLoops;
import java.util.List;

/**
 * A filter through which a group hears a part of one band: a Chebyshev low-pass, mapped onto an arc of the band's circle. It passes
 * a tone but not its mirror image, so the power that comes out does not beat.
 *
 * @param mirrored whether it stands for the band's mirror image, which carries a share of the lowest or the highest tones
 * @param lowHz where it passes half the power, as at {@code highHz}
 */
record Ear(int group, int band, boolean mirrored, double lowHz, double highHz) {
    /** The pass band is an octave's at most, with its margins, on an axis that starts this far below 0 Hz. */
    static final double WIDEST = 3.5;

    static final double OFFSET_HZ = 30;

    /** Zeros nearer to 0 Hz would flatten the upper skirt of the lowest group, which would then hear the next octave. */
    private static final double NEAREST_ZERO_HZ = 200;

    /** Gives a ripple of 0.02 dB. More would make the skirts steeper, but ring for longer. */
    private static final double EPSILON = 0.07;

    /** Lays ears out side by side. Those of one band should be neighbours. */
    static CellLoops.Ears together(List<Ear> all, CellLoops loops, double rateHz, double gain) {
        int lanes = loops.lanes();
        int floats = loops.floats(all.size());
        CellLoops.Ears ears = new CellLoops.Ears(
                new float[floats * (1 + POLES)],
                new float[floats / 2],
                new int[floats / 2 / lanes],
                new int[all.size()],
                new float[all.size() * lanes],
                new float[floats / 2]);
        int feeds = 0;
        for (int i = 0; i < all.size(); i++) {
            if (i % lanes == 0 || all.get(i).band != all.get(i - 1).band) {
                ears.feedBands()[feeds++] = all.get(i).band;
            }
            ears.feedLanes()[(feeds - 1) * lanes + i % lanes] = 1;
            ears.feedEnds()[i / lanes] = feeds;
            all.get(i).install(ears, i, lanes, rateHz, gain);
        }
        return ears;
    }

    /** Writes its zero and poles, with a gain, into a lane of some ears. */
    private void install(CellLoops.Ears ears, int index, int lanes, double rateHz, double gain) {
        int at = index / lanes * (1 + POLES) * 2 * lanes + index % lanes;
        // With the zeros on the mirror image of its middle, the skirts are equally steep in octaves.
        double mirrorHz = -Math.max(NEAREST_ZERO_HZ, Math.sqrt((lowHz + OFFSET_HZ) * (highHz + OFFSET_HZ)));
        double oppositeHz = Math.max(mirrorHz + rateHz / 2, (lowHz + highHz) / 2);
        double low = Math.tan(Math.PI * (lowHz - oppositeHz) / rateHz);
        double high = Math.tan(Math.PI * (highHz - oppositeHz) / rateHz);
        // The prototype's variable is scale·(s − j·middle), where s = (1 − u)/(1 + u) and u = turn/z.
        double spread = Math.log(1 / EPSILON + Math.hypot(1, 1 / EPSILON)) / POLES;
        double scale = 2 * Math.cosh(spread) / (high - low);
        Complex turn = Complex.polar(1, 2 * Math.PI * oppositeHz / rateHz);
        seen(turn).store(ears.poles(), at, lanes);
        double size = gain / (EPSILON * Math.pow(2, POLES - 1));
        for (int i = 0; i < POLES; i++) {
            Complex unit = Complex.polar(1 / scale, Math.PI * (i + 0.5) / POLES);
            Complex s = new Complex(-Math.sinh(spread) * unit.im(), Math.cosh(spread) * unit.re() + (low + high) / 2);
            Complex pole = Complex.ONE.plus(s).over(Complex.ONE.minus(s));
            seen(pole.times(turn)).store(ears.poles(), at + (i + 1) * 2 * lanes, lanes);
            size /= scale * Math.hypot(1 - s.re(), s.im());
        }
        ears.gains()[index] = (float) size;
    }

    private Complex seen(Complex value) {
        return mirrored ? value.conjugate() : value;
    }
}
