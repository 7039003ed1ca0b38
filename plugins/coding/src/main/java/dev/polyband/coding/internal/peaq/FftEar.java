package dev.polyband.coding.internal.peaq;

import dev.polyband.coding.internal.Ear;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The ear model that starts from a spectrum, for one signal (2.1.5 to 2.1.9). */
final class FftEar {
    private static final double LOWEST_HZ = 80;
    private static final double HIGHEST_HZ = 18_000;

    /** The bands add up as this power of their energies. */
    private static final double ADDITION = 0.4;

    final Pitches pitches;

    /** The excitation before and after forward masking. */
    final double[] unsmeared;

    final double[] excitation;

    private final double barks;

    /** The bands' edges, in lines counted from the lower end of line 0. */
    private final double[] edges;

    private final double downward;
    private final double[] belowSums;
    private final double[] upwardLogs;
    private final double[] norms;
    private final double[] poles;
    private final double[] maskShares;
    private final double[] smoothed;
    private final double[] energies;
    private final double[] carried;
    private final double[] upward;

    /** Starts on bands that are {@code barks} wide. */
    FftEar(double barks) {
        this.barks = barks;
        double low = Ear.bark(LOWEST_HZ);
        double high = Ear.bark(HIGHEST_HZ);
        int count = (int) Math.ceil((high - low) / barks);
        double[] z = IntStream.rangeClosed(0, count)
                .mapToDouble(k -> Math.min(high, low + k * barks))
                .toArray();
        edges = Arrays.stream(z).map(at -> Ear.hz(at) / Lines.LINE_HZ + 0.5).toArray();
        pitches = new Pitches(
                IntStream.range(0, count)
                        .mapToDouble(k -> Ear.hz((z[k] + z[k + 1]) / 2))
                        .toArray(),
                Lines.HOP);
        double lowerSlope = Ear.power(-27 * barks);
        downward = Math.pow(lowerSlope, ADDITION);
        belowSums = IntStream.range(0, count)
                .mapToDouble(k -> (lowerSlope - Math.pow(lowerSlope, k + 1)) / (1 - lowerSlope))
                .toArray();
        upwardLogs = pitches.map(hz -> Math.log(Ear.power((-24 - 230 / hz) * barks)));
        poles = pitches.poles(0.030, 0.008);
        maskShares = IntStream.range(0, count)
                .mapToDouble(k -> Ear.power(-Math.max(3, 0.25 * k * barks)))
                .toArray();
        unsmeared = new double[count];
        excitation = new double[count];
        smoothed = new double[count];
        energies = new double[count];
        carried = new double[count];
        upward = new double[count];
        norms = new double[count];
        Arrays.fill(energies, 1);
        spread(norms);
    }

    void take(Lines lines) {
        group(lines.weighted, energies);
        for (int k = 0; k < energies.length; k++) {
            energies[k] += pitches.noise[k];
        }
        spread(unsmeared);
        for (int k = 0; k < energies.length; k++) {
            unsmeared[k] /= norms[k];
            smoothed[k] = poles[k] * smoothed[k] + (1 - poles[k]) * unsmeared[k];
            excitation[k] = Math.max(smoothed[k], unsmeared[k]);
        }
    }

    /** Returns the masking threshold of a band (26). */
    double mask(int band) {
        return maskShares[band] * excitation[band];
    }

    /** Sums lines into bands. A line on an edge is shared by width. */
    void group(double[] lines, double[] bands) {
        for (int b = 0; b < bands.length; b++) {
            int first = (int) edges[b];
            int last = (int) edges[b + 1];
            double sum = lines[first] * (Math.min(first + 1, edges[b + 1]) - edges[b]);
            for (int k = first + 1; k < last; k++) {
                sum += lines[k];
            }
            bands[b] = Math.max(1e-12, last > first ? sum + lines[last] * (edges[b + 1] - last) : sum);
        }
    }

    /** Both slopes are geometric series, so each band's sum (18) has a closed form. */
    private void spread(double[] out) {
        int count = energies.length;
        for (int j = 0; j < count; j++) {
            double slopeLog = upwardLogs[j] + 0.2 * barks * Math.log(energies[j]);
            double above = Math.abs(slopeLog) < 1e-9
                    ? count - j
                    : (1 - Math.exp((count - j) * slopeLog)) / (1 - Math.exp(slopeLog));
            carried[j] = Math.exp(ADDITION * Math.log(energies[j] / (belowSums[j] + above)));
            upward[j] = Math.exp(ADDITION * slopeLog);
        }
        double fromAbove = 0;
        for (int k = count - 1; k >= 0; k--) {
            fromAbove = downward * fromAbove + carried[k];
            out[k] = fromAbove;
        }
        for (int k = 0; k < count; k++) {
            double sum = out[k];
            for (int j = 0; j < k; j++) {
                carried[j] *= upward[j];
                sum += carried[j];
            }
            out[k] = sum * sum * Math.sqrt(sum);
        }
    }
}
