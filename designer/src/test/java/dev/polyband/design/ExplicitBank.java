package dev.polyband.design;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/** A cosine bank's figures from the spectra of its modulated filters, sharing none of the designer's algebra. */
record ExplicitBank(double stopbandEnergy, double stopbandPeak, double distortion, double alias) {
    static ExplicitBank measure(double[] h, int bands, int delay, double edge) {
        int size = 2 * bands * Integer.highestOneBit(32 * h.length / bands);
        DoubleFFT_1D fft = new DoubleFFT_1D(size);
        double[][] transfers = new double[bands][2 * size];
        for (int k = 0; k < bands; k++) {
            double[] analysis = new double[2 * size];
            double[] synthesis = new double[2 * size];
            for (int n = 0; n < h.length; n++) {
                double angle = Math.PI * ((2L * k + 1) * (2 * n - delay) % (8L * bands)) / (4 * bands);
                double phase = Math.pow(-1, k) * Math.PI / 4;
                analysis[2 * n] = 2 * h[n] * Math.cos(angle + phase);
                synthesis[2 * Math.floorMod(n - delay, size)] = 2 * h[n] * Math.cos(angle - phase) / bands;
            }
            fft.complexForward(analysis);
            fft.complexForward(synthesis);
            for (int l = 0; l < bands; l++) {
                for (int i = 0; i < 2 * size; i += 2) {
                    int j = (i + 2 * l * (size / bands)) % (2 * size);
                    transfers[l][i] += synthesis[i] * analysis[j] - synthesis[i + 1] * analysis[j + 1];
                    transfers[l][i + 1] += synthesis[i] * analysis[j + 1] + synthesis[i + 1] * analysis[j];
                }
            }
        }
        double[] worst = new double[2];
        for (int l = 0; l < bands; l++) {
            for (int i = 0; i < 2 * size; i += 2) {
                double error =
                        Math.sqrt(Math.pow(transfers[l][i] - (l == 0 ? 1 : 0), 2) + Math.pow(transfers[l][i + 1], 2));
                worst[Math.min(l, 1)] = Math.max(worst[Math.min(l, 1)], error);
            }
        }
        return withStopband(h, edge, worst[0], worst[1]);
    }

    /** Simpson's rule, on a grid that starts at the edge. */
    private static ExplicitBank withStopband(double[] h, double edge, double distortion, double alias) {
        int steps = 64 * h.length;
        double width = Math.PI * (1 - edge) / steps;
        double gain = Arrays.stream(h).sum();
        double energy = 0;
        double peak = 0;
        for (int i = 0; i <= steps; i++) {
            double cos = Math.cos(Math.PI * edge + i * width);
            double sin = Math.sin(Math.PI * edge + i * width);
            double re = 0;
            double im = 0;
            for (double tap : h) { // Horner's scheme.
                double next = re * cos - im * sin + tap;
                im = re * sin + im * cos;
                re = next;
            }
            double power = (re * re + im * im) / (gain * gain);
            energy += power * width / 3 * (i == 0 || i == steps ? 1 : i % 2 == 1 ? 4 : 2);
            peak = Math.max(peak, Math.sqrt(power));
        }
        return new ExplicitBank(energy, peak, distortion, alias);
    }
}
