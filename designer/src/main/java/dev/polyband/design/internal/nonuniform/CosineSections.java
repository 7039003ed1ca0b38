package dev.polyband.design.internal.nonuniform;

import dev.polyband.design.internal.FilterFit;
import dev.polyband.internal.math.Partition;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.nonuniform.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;

/**
 * Argenti and Del Re's bank: runs of bands from uniform cosine banks. At each border both bands take the roll-off of the
 * narrower, so a wide band beside a narrow one is a transition filter, fitted to its neighbours' actual prototypes.
 */
public final class CosineSections {
    private static final int USUAL_TAPS_A_BAND = 16;

    /** An error aliases as far as the filter passes its mirror image, which is where the filter itself is weak. */
    private static final double ALIAS_WEIGHT = 300;

    /** How a transition filter is found. */
    public enum Fit {
        LEAST_SQUARES,
        COMPLEX_EIGENFILTER
    }

    private final Partition partition;
    private final Fit fit;
    private final Map<Integer, Double> centreGains = new HashMap<>();
    private final int length;
    private final Map<Integer, double[]> prototypes;

    private CosineSections(Partition partition, int length, BiFunction<Integer, Integer, double[]> designer, Fit fit) {
        this.fit = fit;
        this.partition = partition;
        this.length = length;
        prototypes = Arrays.stream(partition.decimations())
                .distinct()
                .boxed()
                .parallel()
                .collect(Collectors.toMap(bands -> bands, bands -> designer.apply(bands, lengthFor(bands, 1))));
    }

    /** {@code designer} makes the prototype of a band count and a length. */
    public static List<Section> design(
            Partition partition, int length, BiFunction<Integer, Integer, double[]> designer, Fit fit) {
        return new CosineSections(partition, length, designer, fit).sections();
    }

    private int lengthFor(int bands, double more) {
        double tapsABand = Math.max(USUAL_TAPS_A_BAND, (double) length / partition.largestDecimation());
        return length - 2 * (int) Math.max(0, (length - more * tapsABand * bands) / 2);
    }

    private List<Section> sections() {
        List<Section> sections = new ArrayList<>();
        for (int first = 0, end; first < partition.bandCount(); first = end) {
            int decimation = partition.decimation(first);
            end = first;
            while (end < partition.bandCount()
                    && partition.decimation(end) == decimation
                    && Math.max(slope(end), slope(end + 1)) == decimation) {
                end++;
            }
            sections.add(
                    end == first ? transition(end++) : Section.cosine(decimation, end - first, prototype(decimation)));
        }
        return sections;
    }

    private double[] prototype(int bands) {
        return Objects.requireNonNull(prototypes.get(bands));
    }

    /** Returns the decimation whose prototype shapes a band's lower edge. */
    private int slope(int edge) {
        return partition.finerBeside(edge);
    }

    private Section transition(int band) {
        int taps = lengthFor(Math.max(slope(band), slope(band + 1)), fit == Fit.LEAST_SQUARES ? 1.5 : 1);
        double low = Math.PI * (partition.edge(band) + 0.5 / slope(band));
        double high = Math.PI * (partition.edge(band + 1) - 0.5 / slope(band + 1));
        // Between the two prototypes' centres, it passes from the gain of one to that of the other.
        DoubleUnaryOperator gain = omega -> {
            double share = Math.pow(FilterFit.rollOff((omega - low) / (high - low)), 2);
            return Math.sqrt(partition.decimation(band))
                    * (share * fall(slope(band), low - omega) + (1 - share) * fall(slope(band + 1), omega - high));
        };
        double phase = band % 2 == 0 ? Math.PI / 4 : -Math.PI / 4;
        if (fit == Fit.COMPLEX_EIGENFILTER) {
            double centre = Math.PI * (partition.edge(band) + partition.edge(band + 1)) / 2;
            return Section.filter(
                    partition.decimation(band),
                    ComplexEigenfilter.modulated(taps, partition.decimation(band), centre, phase, gain));
        }
        double wrapSign = taps % 2 == 0 ? -1 : 1;
        FilterFit real = new FilterFit(
                taps,
                (taps - 1) / 2.0,
                omega -> {
                    double own = gain.applyAsDouble(omega);
                    double image = gain.applyAsDouble(-omega) + wrapSign * gain.applyAsDouble(2 * Math.PI - omega);
                    return new double[] {(own + image) * Math.cos(phase), (own - image) * Math.sin(phase)};
                },
                omega -> 1
                        + ALIAS_WEIGHT
                                * Math.max(0, 1 - Math.pow(gain.applyAsDouble(omega), 2) / partition.decimation(band)));
        return Section.filter(partition.decimation(band), real.leastSquares());
    }

    /** Returns a prototype's gain some way out from its centre: level on the other side, and 0 in the stopband. */
    private double fall(int bands, double past) {
        double gain = past <= 0
                ? centreGains.computeIfAbsent(bands, key -> Polynomials.gain(prototype(key), 0))
                : past >= Math.PI / bands ? 0 : Polynomials.gain(prototype(bands), past);
        return gain / Math.sqrt(bands);
    }
}
