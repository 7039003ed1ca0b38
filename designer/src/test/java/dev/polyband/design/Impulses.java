package dev.polyband.design;

import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import java.util.DoubleSummaryStatistics;
import org.jtransforms.fft.DoubleFFT_2D;

/** A running bank's figures, from its response to an impulse at every phase of its period. */
record Impulses(double distortion, double ripple, double alias, double totalAlias) {
    static Impulses through(Bank bank, int period) {
        int size = period * (16 * Integer.highestOneBit(bank.delaySamples()) / period + 1);
        double[][] rows = new double[period][2 * size];
        for (int phase = 0; phase < period; phase++) {
            float[] audio = new float[size + phase];
            audio[phase] = 1;
            new Engine(bank, StreamSettings.of(48_000, 1)).process(audio);
            for (int n = 0; n < size; n++) {
                rows[phase][2 * Math.floorMod(n - bank.delaySamples(), size)] = audio[phase + n] / period;
            }
        }
        new DoubleFFT_2D(period, size).complexForward(rows);
        DoubleSummaryStatistics gains = new DoubleSummaryStatistics();
        double distortion = 0;
        double alias = 0;
        double total = 0;
        for (int i = 0; i < 2 * size; i += 2) {
            gains.accept(Math.hypot(rows[0][i], rows[0][i + 1]));
            distortion = Math.max(distortion, Math.hypot(rows[0][i] - 1, rows[0][i + 1]));
            double sum = 0;
            for (int l = 1; l < period; l++) {
                alias = Math.max(alias, Math.hypot(rows[l][i], rows[l][i + 1]));
                sum = Math.hypot(sum, Math.hypot(rows[l][i], rows[l][i + 1]));
            }
            total = Math.max(total, sum);
        }
        return new Impulses(distortion, gains.getMax() - gains.getMin(), alias, total);
    }
}
