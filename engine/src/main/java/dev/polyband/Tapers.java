package dev.polyband;

/** The windows that taper a stretch of samples, as functions of the place within it. */
public final class Tapers {
    private Tapers() {}

    /** Returns the Hann window {@code sin²(π·place)}, for a place from 0 to 1. Its mean is 1/2, and that of its square 3/8. */
    public static double hann(double place) {
        return 0.5 - 0.5 * Math.cos(2 * Math.PI * place);
    }

    /**
     * Returns the Kaiser window {@code I₀(β·√(1 − place²))}, for a place from -1 to 1. It is 1 at both ends, and is not scaled.
     * A larger {@code β} gives lower side lobes and a wider main lobe.
     *
     * <p>The result is the same on every machine, which coded files that name their window rely on.
     */
    public static double kaiser(double beta, double place) {
        double x = beta * Math.sqrt(1 - place * place);
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-17 * sum; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
