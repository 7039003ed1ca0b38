package dev.polyband.internal.groups;

import static dev.polyband.internal.kernel.CellLoops.POLES;

import java.util.Arrays;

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

    /** Gives a ripple of 0.2 dB. */
    private static final double EPSILON = 0.22;

    /** Writes its poles and weights, with a gain, as one of some resonators. */
    void install(Resonators resonators, int filter, float[] weights, double rateHz, double gain) {
        // With the zeros on the mirror image of its middle, the skirts are equally steep in octaves.
        double mirrorHz = -Math.sqrt((lowHz + OFFSET_HZ) * (highHz + OFFSET_HZ));
        double oppositeHz = Math.max(mirrorHz + rateHz / 2, (lowHz + highHz) / 2);
        double low = Math.tan(Math.PI * (lowHz - oppositeHz) / rateHz);
        double high = Math.tan(Math.PI * (highHz - oppositeHz) / rateHz);
        // The prototype's variable is scale·(s − j·middle), where s = (1 − u)/(1 + u) and u = turn/z.
        double spread = Math.log(1 / EPSILON + Math.hypot(1, 1 / EPSILON)) / POLES;
        double scale = 2 * Math.cosh(spread) / (high - low);
        Complex turn = Complex.polar(1, 2 * Math.PI * oppositeHz / rateHz);
        Complex[] prototype = new Complex[POLES];
        Arrays.setAll(prototype, i -> Complex.polar(1, Math.PI * (i + 0.5) / POLES));
        Arrays.setAll(
                prototype,
                i -> new Complex(-Math.sinh(spread) * prototype[i].im(), Math.cosh(spread) * prototype[i].re()));
        Complex direct = new Complex(0, 0);
        for (int i = 0; i < POLES; i++) {
            Complex residue = new Complex(gain / (EPSILON * Math.pow(2, POLES - 1) * scale), 0);
            for (int j = 0; j < POLES; j++) {
                residue = j == i ? residue : residue.over(prototype[i].minus(prototype[j]));
            }
            Complex s = prototype[i].times(1 / scale).plus(new Complex(0, (low + high) / 2));
            Complex first = residue.over(Complex.ONE.minus(s));
            Complex pole = Complex.ONE.plus(s).over(Complex.ONE.minus(s));
            direct = direct.plus(first);
            resonators.setPole(filter, i + 1, seen(pole.times(turn)));
            resonators.set(
                    weights,
                    filter,
                    i + 1,
                    seen(first.times(Complex.ONE.plus(pole)).times(turn)));
        }
        resonators.set(weights, filter, 0, seen(direct));
    }

    private Complex seen(Complex value) {
        return mirrored ? value.conjugate() : value;
    }
}
