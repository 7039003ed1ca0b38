package dev.polyband.effects.internal.pitch;

/**
 * Parts two steady tones that are so close that the bands at the trough between them hold both.
 *
 * <p>Such a band is {@code a + b} in this frame, and was {@code a·A + b·B} in the last, where {@code A} and {@code B} turn each tone
 * back by one frame. So {@code b = (last − now·A)/(B − A)}.
 */
final class Skirts {
    // In band widths. Tones that are further apart hardly overlap, and beyond both ends B − A is small.
    private static final double NEAREST = 1.3;
    private static final double FARTHEST = 3.7;

    private static final int BANDS = 3;

    /** By pair: its upper partial. */
    private final int[] uppers;

    /** Four to a pair: {@code A} and {@code 1/(B − A)}. */
    private final float[] factors;

    private int count;

    Skirts(int bands) {
        uppers = new int[bands];
        factors = new float[4 * bands];
    }

    void clear() {
        count = 0;
    }

    /** Notes a partial and the one below it, if they are close. Their frequencies are in band widths. */
    void consider(Partials partials, int upper, double lowFrequency, double highFrequency) {
        if (highFrequency - lowFrequency < NEAREST || highFrequency - lowFrequency > FARTHEST) {
            return;
        }
        double lowRe = Table.cos(lowFrequency * partials.step);
        double lowIm = -Table.sin(lowFrequency * partials.step);
        double apartRe = Table.cos(highFrequency * partials.step) - lowRe;
        double apartIm = -Table.sin(highFrequency * partials.step) - lowIm;
        double inverse = 1 / (apartRe * apartRe + apartIm * apartIm);
        factors[4 * count] = (float) lowRe;
        factors[4 * count + 1] = (float) lowIm;
        factors[4 * count + 2] = (float) (apartRe * inverse);
        factors[4 * count + 3] = (float) (-apartIm * inverse);
        uppers[count++] = upper;
    }

    /** Takes each tone's skirt from the neighbour that has moved it, and moves it with its own tone. */
    void handBack(Partials partials, int channel, Moves moves) {
        float[] real = partials.real[channel];
        float[] imag = partials.imag[channel];
        for (int pair = 0; pair < count; pair++) {
            int upper = uppers[pair];
            int trough = partials.start(upper);
            int at = 4 * pair;
            for (int k = trough - 1; k < trough - 1 + BANDS; k++) {
                float restRe = partials.lastReal[channel][k] - (real[k] * factors[at] - imag[k] * factors[at + 1]);
                float restIm = partials.lastImag[channel][k] - (real[k] * factors[at + 1] + imag[k] * factors[at]);
                float re = restRe * factors[at + 2] - restIm * factors[at + 3] - (k < trough ? 0 : real[k]);
                float im = restRe * factors[at + 3] + restIm * factors[at + 2] - (k < trough ? 0 : imag[k]);
                moves.add(upper, k, re, im);
                moves.add(upper - 1, k, -re, -im);
            }
        }
    }
}
