package dev.polyband.modulated;

/** The defining equations, term by term in double. It shares no code with the engine. */
final class DirectBank {
    private final int bands;
    private final int decimation;
    private final int delay;
    private final boolean complex;
    private final double[] taps;

    DirectBank(int bands, int oversampling, double[] taps, int delay) {
        this.bands = bands;
        this.taps = taps;
        this.delay = delay;
        complex = oversampling > 1;
        decimation = oversampling == 4 ? bands / 2 : bands;
    }

    /** Real and imaginary part of a filter: {@code side} is 1 for analysis and −1 for synthesis. */
    double[][] filter(int k, int side) {
        double[][] filter = new double[2][taps.length];
        for (int n = 0; n < taps.length; n++) {
            double angle = Math.PI * (k + 0.5) * (n - delay / 2.0) / bands;
            if (complex) {
                filter[0][n] = Math.sqrt(2.0 * decimation / bands) * taps[n] * Math.cos(angle);
                filter[1][n] = Math.sqrt(2.0 * decimation / bands) * taps[n] * Math.sin(angle);
            } else {
                filter[0][n] = 2 * taps[n] * Math.cos(angle + side * Math.pow(-1, k) * Math.PI / 4);
            }
        }
        return filter;
    }

    /** Indexed by band, part and frame. */
    double[][][] analyze(float[] x) {
        int frames = (x.length + decimation - 1) / decimation;
        double[][][] v = new double[bands][2][frames];
        for (int k = 0; k < bands; k++) {
            double[][] h = filter(k, 1);
            for (int m = 0; m < frames; m++) {
                for (int n = 0; n < taps.length && n <= m * decimation; n++) {
                    v[k][0][m] += h[0][n] * x[m * decimation - n];
                    v[k][1][m] += h[1][n] * x[m * decimation - n];
                }
            }
        }
        return v;
    }

    double[] synthesize(double[][][] v, int length) {
        double[] y = new double[length];
        for (int k = 0; k < bands; k++) {
            double[][] f = filter(k, -1);
            for (int m = 0; m < v[k][0].length; m++) {
                for (int n = 0; n < taps.length && m * decimation + n < length; n++) {
                    y[m * decimation + n] += v[k][0][m] * f[0][n] - v[k][1][m] * f[1][n];
                }
            }
        }
        return y;
    }
}
