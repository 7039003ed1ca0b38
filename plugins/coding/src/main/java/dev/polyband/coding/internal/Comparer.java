package dev.polyband.coding.internal;

import dev.polyband.Scale;
import dev.polyband.coding.Comparison;
import dev.polyband.coding.MaskingModel;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gathers a {@link Comparison}'s figures, over half-overlapping frames of each channel. */
public final class Comparer {
    private static final double MOST_DB = 200;
    private static final double DISTURBED_RATIO = Math.pow(10, 0.15);

    /** Frames of the reference below this mean square have no segmental SNR. */
    private static final double SILENCE = 1e-10;

    private final Spectrum spectrum;
    private final MaskingModel.Masker[] maskers;
    private final int[] edges;
    private final Tally[] tallies;
    private final Tally overall = new Tally();

    public Comparer(AudioInfo info, MaskingModel model) {
        spectrum = new Spectrum(info.sampleRateHz(), 1);
        maskers = new MaskingModel.Masker[info.channels()];
        Arrays.setAll(
                maskers,
                channel -> model.start(spectrum.bins, spectrum.binHz, 0.5 * spectrum.size / info.sampleRateHz()));
        IntUnaryOperator bark = k -> (int) Scale.BARK.position(k * spectrum.binHz);
        edges = IntStream.rangeClosed(0, spectrum.bins)
                .filter(k -> k == 0 || k == spectrum.bins || bark.applyAsInt(k) != bark.applyAsInt(k - 1))
                .toArray();
        tallies = Stream.generate(Tally::new).limit(edges.length - 1L).toArray(Tally[]::new);
    }

    public Comparison run(AudioReader first, AudioReader second) throws IOException {
        Aligned reference = new Aligned(first);
        Aligned test = new Aligned(second);
        int lag = test.alignWith(reference);
        int hop = spectrum.size / 2;
        float[][] x = new float[maskers.length][2 * hop];
        float[][] error = new float[maskers.length][2 * hop];
        long frames = 0;
        for (int count = hop; count > 0; frames += count) {
            count = reference.read(x, hop, hop);
            test.read(error, hop, hop);
            for (int channel = 0; channel < x.length; channel++) {
                for (int n = hop; n < 2 * hop; n++) {
                    error[channel][n] = n < hop + count ? error[channel][n] - x[channel][n] : 0;
                    overall.signal += (double) x[channel][n] * x[channel][n];
                    overall.noise += (double) error[channel][n] * error[channel][n];
                }
                frame(maskers[channel], x[channel], error[channel]);
                System.arraycopy(x[channel], hop, x[channel], 0, hop);
                System.arraycopy(error[channel], hop, error[channel], 0, hop);
            }
        }
        return new Comparison(
                lag,
                frames,
                overall.figures(0, spectrum.bins * spectrum.binHz),
                IntStream.range(0, tallies.length)
                        .mapToObj(b -> tallies[b].figures(edges[b] * spectrum.binHz, edges[b + 1] * spectrum.binHz))
                        .toList(),
                Stream.concat(first.warnings().stream(), second.warnings().stream())
                        .toList());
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
            tallies[b].signal += ownSignal;
            tallies[b].noise += ownNoise;
            tallies[b].add(ownSignal, ownNoise, ratio, ratio);
            mean += ratio / tallies.length;
            worst = Math.max(worst, ratio);
        }
        overall.add(sum(signal, 0, signal.length), sum(noise, 0, noise.length), mean, worst);
    }

    private static double sum(float[] values, int from, int to) {
        double sum = 0;
        for (int k = from; k < to; k++) {
            sum += values[k];
        }
        return sum;
    }

    private static double db(double above, double below) {
        return below == 0 ? MOST_DB : Math.max(-MOST_DB, Math.min(MOST_DB, 10 * Math.log10(above / below)));
    }

    private static final class Tally {
        double signal;
        double noise;
        private double segmentDb;
        private long segments;
        private double ratios;
        private long disturbed;
        private long frames;

        void add(double frameSignal, double frameNoise, double ratio, double worstRatio) {
            if (frameSignal > SILENCE) {
                segmentDb += Math.max(-10, db(frameSignal, frameNoise));
                segments++;
            }
            ratios += ratio;
            disturbed += worstRatio >= DISTURBED_RATIO ? 1 : 0;
            frames++;
        }

        Comparison.Figures figures(double lowHz, double highHz) {
            return new Comparison.Figures(
                    lowHz,
                    highHz,
                    db(signal, noise),
                    segments == 0 ? db(signal, noise) : segmentDb / segments,
                    db(ratios, (double) frames),
                    (double) disturbed / frames);
        }
    }
}
