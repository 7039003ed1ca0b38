package dev.polyband.design.internal.report;

import dev.polyband.Bank;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.reports.internal.html.Chart;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/**
 * A bank's transfer functions at some ascending frequencies, which are fractions of π.
 *
 * @param overall {@code T_0} over the stated delay, interleaved
 * @param largestAlias the largest magnitude of the others
 * @param totalAlias the root of the sum of their squares
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record RoundTrip(double[] frequencies, double[] overall, double[] largestAlias, double[] totalAlias) {
    /** Sums up the aliasing terms, each an interleaved response. */
    public static RoundTrip of(double[] frequencies, double[] overall, Stream<double[]> aliases) {
        RoundTrip sum =
                new RoundTrip(frequencies, overall, new double[frequencies.length], new double[frequencies.length]);
        aliases.forEach(term -> {
            for (int i = 0; i < frequencies.length; i++) {
                sum.largestAlias[i] = Math.max(sum.largestAlias[i], Fourier.power(term, i));
                sum.totalAlias[i] += Fourier.power(term, i);
            }
        });
        Arrays.setAll(sum.largestAlias, i -> Math.sqrt(sum.largestAlias[i]));
        Arrays.setAll(sum.totalAlias, i -> Math.sqrt(sum.totalAlias[i]));
        return sum;
    }

    /** Adds the figures. The frequencies must run from 0 to 1. */
    public Survey addTo(Survey survey) {
        int last = frequencies.length - 1;
        double[] errors = Vectors.of(last + 1, i -> Math.hypot(overall[2 * i] - 1, overall[2 * i + 1]));
        double[] shares =
                Vectors.of(last + 1, i -> frequencies[Math.min(last, i + 1)] - frequencies[Math.max(0, i - 1)]);
        double[] powers = Vectors.of(last + 1, i -> errors[i] * errors[i] + totalAlias[i] * totalAlias[i]);
        double noise = Math.sqrt(Vectors.dot(shares, powers) / Vectors.sum(shares));
        DoubleSummaryStatistics gains = Arrays.stream(Fourier.moduli(overall)).summaryStatistics();
        return survey.roundTrip(Vectors.maxAbs(errors), Vectors.maxAbs(largestAlias), -Vectors.db(noise))
                .amplitude("gain", "", (gains.getMax() + gains.getMin()) / 2)
                .add("magnitudeRipple", "Gain ripple", gains.getMax() - gains.getMin(), "%.2e peak to peak")
                .amplitude("aliasRootSumSquare", "All aliasing", Vectors.maxAbs(totalAlias));
    }

    /** {@code remark} ends each plot's note. */
    public List<Chart> charts(Bank bank, String remark) {
        Masks masks = new Masks(bank);
        double end = frequencies[frequencies.length - 1];
        String lessDelay =
                "Of the unaliased output, less the stated delay of " + bank.delaySamples() + " samples." + remark;
        double[] phases = Plots.phases(overall, 0, frequencies.length);
        return List.of(
                Plots.single(
                                "Distortion",
                                "The gain of the unaliased output." + remark,
                                "dB",
                                frequencies,
                                Plots.db(Fourier.moduli(overall)))
                        .plus(masks.distortion(end)),
                Chart.spectrum(
                                "Aliasing",
                                "With all gains equal." + remark,
                                "dB",
                                10 * Math.floor(Vectors.db(Vectors.maxAbs(largestAlias)) / 10) - 40,
                                List.of(alias("largest term", largestAlias), alias("all terms together", totalAlias)))
                        .plus(masks.alias(end)),
                Plots.single("Phase", lessDelay, "degrees", frequencies, Plots.degrees(phases)),
                Plots.single("Group delay", lessDelay, "samples", frequencies, Plots.delays(phases, frequencies)));
    }

    private Chart.Curve alias(String name, double[] amplitudes) {
        return new Chart.Curve(name, Chart.Curve.Style.LINE, frequencies, Plots.db(amplitudes));
    }
}
