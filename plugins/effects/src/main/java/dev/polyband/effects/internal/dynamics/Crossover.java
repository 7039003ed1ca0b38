package dev.polyband.effects.internal.dynamics;

/**
 * A Linkwitz-Riley pair: two gains that sum to 1, and the phase that both have when they are causal.
 *
 * @param order twice that of the Butterworth filter which it squares; a multiple of 4
 */
record Crossover(double hz, int order, double rateHz) {
    /** Returns the frequency over the crossover's, on the axis of the bilinear transform. */
    private double ratio(double at) {
        return Math.tan(Math.PI * Math.min(at, rateHz / 2) / rateHz) / Math.tan(Math.PI * hz / rateHz);
    }

    double low(double at) {
        return 1 / (1 + Math.pow(ratio(at), order));
    }

    double high(double at) {
        return 1 / (1 + Math.pow(ratio(at), -order));
    }

    /** Returns the phase of the low side. That of the high side differs by whole turns. */
    double phase(double at) {
        double x = ratio(at);
        double phase = 0;
        for (int pair = 0; pair < order / 4; pair++) {
            phase -= 2 * Math.atan2(2 * x * Math.sin(Math.PI * (2 * pair + 1) / order), 1 - x * x);
        }
        return phase;
    }
}
