package dev.polyband.coding;

import dev.polyband.Scale;
import dev.polyband.coding.internal.Spectrum;
import dev.polyband.coding.internal.Tally;
import dev.polyband.coding.internal.signal.Signal;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Gathers the figures of a comparison, over half-overlapping frames of each channel. */
final class Comparer {
    private final Spectrum spectrum;
    private final MaskingModel.Masker[] maskers;
    private final int[] edges;
    private final Tally[] tallies;
    private final Tally overall;

    Comparer(int rateHz, int channels) {
        spectrum = new Spectrum(rateHz, 1);
        maskers = new MaskingModel.Masker[channels];
        Arrays.setAll(
                maskers,
                channel -> MaskingModel.standard().start(spectrum.bins, spectrum.binHz, 0.5 * spectrum.size / rateHz));
        IntUnaryOperator bark = k -> (int) Scale.BARK.position(k * spectrum.binHz);
        edges = IntStream.rangeClosed(0, spectrum.bins)
                .filter(k -> k == 0 || k == spectrum.bins || bark.applyAsInt(k) != bark.applyAsInt(k - 1))
                .toArray();
        tallies = new Tally[edges.length - 1];
        Arrays.setAll(tallies, b -> new Tally(edges[b] * spectrum.binHz, edges[b + 1] * spectrum.binHz));
        overall = new Tally(0, spectrum.bins * spectrum.binHz);
    }

    /** The two are aligned, and of one length. */
    void run(Signal reference, Signal test) throws IOException {
        int hop = spectrum.size / 2;
        float[][] x = new float[maskers.length][2 * hop];
        float[][] error = new float[maskers.length][2 * hop];
        for (long start = 0; start < reference.frames + hop; start += hop) {
            reference.read(start, x, hop, hop);
            test.read(start, error, hop, hop);
            for (int channel = 0; channel < x.length; channel++) {
                for (int n = hop; n < 2 * hop; n++) {
                    error[channel][n] -= x[channel][n];
                    overall.addEnergies(
                            (double) x[channel][n] * x[channel][n], (double) error[channel][n] * error[channel][n]);
                }
                frame(maskers[channel], x[channel], error[channel]);
                System.arraycopy(x[channel], hop, x[channel], 0, hop);
                System.arraycopy(error[channel], hop, error[channel], 0, hop);
            }
        }
    }

    Tally overall() {
        return overall;
    }

    /** Returns a tally for each critical band. */
    List<Tally> bands() {
        return List.of(tallies);
    }

    private void frame(MaskingModel.Masker masker, float[] x, float[] error) {
        float[] signal = spectrum.around(x, x.length / 2).clone();
        float[] hidden = new float[signal.length];
        masker.thresholds(signal, hidden);
        float[] noise = spectrum.around(error, x.length / 2);
        double mean = 0;
        double worst = 0;
        for (int b = 0; b < tallies.length; b++) {
            double ownSignal = sum(signal, edges[b], edges[b + 1]);
            double ownNoise = sum(noise, edges[b], edges[b + 1]);
            double ratio = ownNoise / (sum(hidden, edges[b], edges[b + 1]) + 1e-30);
            tallies[b].addEnergies(ownSignal, ownNoise);
            tallies[b].addSegment(ownSignal, ownNoise);
            tallies[b].addNoiseToMask(ratio, ratio);
            mean += ratio / tallies.length;
            worst = Math.max(worst, ratio);
        }
        overall.addSegment(sum(signal, 0, signal.length), sum(noise, 0, noise.length));
        overall.addNoiseToMask(mean, worst);
    }

    private static double sum(float[] values, int from, int to) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            sum += values[k];
        }
        return sum;
    }
}
