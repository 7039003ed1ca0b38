package dev.polyband.effects.internal.fit;

/** Solves Hermitian Toeplitz systems by Levinson's recursion. */
final class Toeplitz {
    private Toeplitz() {}

    /**
     * Returns the real and the imaginary parts of {@code g}, where {@code Σ_m r[l − m]·g[m] = c[l]} and {@code r[−d] =
     * conj(r[d])}. The arguments hold their two parts in turn, and may be longer than needed.
     */
    static double[][] solve(double[] r, double[] c, int size) {
        double[] aRe = new double[size];
        double[] aIm = new double[size];
        double[] gRe = new double[size];
        double[] gIm = new double[size];
        double error = r[0];
        aRe[0] = 1;
        gRe[0] = c[0] / error;
        gIm[0] = c[1] / error;
        // Where rounding has used up the prediction error, the shorter solution is the best there is.
        for (int n = 1; n < size && error > 1e-15 * r[0]; n++) {
            double kRe = 0;
            double kIm = 0;
            double restRe = c[2 * n];
            double restIm = c[2 * n + 1];
            for (int i = 0; i < n; i++) {
                double re = r[2 * (n - i)];
                double im = r[2 * (n - i) + 1];
                kRe -= re * aRe[i] - im * aIm[i];
                kIm -= re * aIm[i] + im * aRe[i];
                restRe -= re * gRe[i] - im * gIm[i];
                restIm -= re * gIm[i] + im * gRe[i];
            }
            kRe /= error;
            kIm /= error;
            error *= 1 - kRe * kRe - kIm * kIm;
            if (!(error > 0)) {
                break;
            }
            restRe /= error;
            restIm /= error;
            for (int i = 0, j = n; i <= j; i++, j--) {
                double iRe = aRe[i] + kRe * aRe[j] + kIm * aIm[j];
                double iIm = aIm[i] + kIm * aRe[j] - kRe * aIm[j];
                double jRe = aRe[j] + kRe * aRe[i] + kIm * aIm[i];
                double jIm = aIm[j] + kIm * aRe[i] - kRe * aIm[i];
                aRe[i] = iRe;
                aIm[i] = iIm;
                aRe[j] = jRe;
                aIm[j] = jIm;
                gRe[i] += restRe * jRe + restIm * jIm;
                gIm[i] += restIm * jRe - restRe * jIm;
                if (i < j) {
                    gRe[j] += restRe * iRe + restIm * iIm;
                    gIm[j] += restIm * iRe - restRe * iIm;
                }
            }
        }
        return new double[][] {gRe, gIm};
    }
}
