package dev.polyband.design.internal.nonuniform;

import dev.polyband.design.internal.FilterFit;
import dev.polyband.internal.math.Partition;
import dev.polyband.nonuniform.Section;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Xie's bank: filters that are symmetric and antisymmetric in turn, and whose roll-offs match at each edge. */
public final class LinearPhaseBands {
    private static final double STOPBAND_WEIGHT = 30;
    private static final int MINIMAX_ROUNDS = 8;

    /** Past this many taps in all, least squares must do. */
    private static final int MOST_MINIMAX_TAPS = 8000;

    private final Partition partition;
    private final int length;
    private final IntToDoubleFunction transitions;
    private final List<Half[]> bands;

    /**
     * Fits the filters. The sharpest has the given length, and the others are shorter in proportion.
     *
     * @param transitions the width of the roll-off at each edge from 0 to the band count, as a fraction of π
     */
    public LinearPhaseBands(Partition partition, int length, IntToDoubleFunction transitions) {
        this.partition = partition;
        this.length = length;
        this.transitions = transitions;
        bands = IntStream.range(0, partition.bandCount())
                .parallel()
                .mapToObj(k -> IntStream.range(0, partition.shift(k) == 0 ? 1 : 2)
                        .mapToObj(part -> fit(k, part))
                        .toArray(Half[]::new))
                .toList();
    }

    /** Improves the filters together, if they are equally long and few enough. */
    public void refine(Consumer<String> progress) {
        if (bands.stream().allMatch(band -> band[0].length == length)) {
            new Refinement(partition, bands).run(progress);
        }
    }

    /** Returns about the greatest length at which {@link #refine} would do anything for these bands. */
    public int longestRefined() {
        return bands.stream().allMatch(band -> band[0].length == length)
                ? new Refinement(partition, bands).longestAffordable()
                : 0;
    }

    public List<Section> sections() {
        return IntStream.range(0, bands.size())
                .mapToObj(k -> bands.get(k).length == 1
                        ? Section.filter(partition.decimation(k), bands.get(k)[0].taps())
                        : Section.shifted(partition.decimation(k), bands.get(k)[0].taps(), bands.get(k)[1].taps()))
                .toList();
    }

    /** The quadrature, part 1, lags by a quarter turn. */
    private Half fit(int band, int part) {
        double low = band == 0 ? -1 : partition.edge(band);
        double high = band + 1 == partition.bandCount() ? 2 : partition.edge(band + 1);
        double below = transitions.applyAsDouble(band);
        double above = transitions.applyAsDouble(band + 1);
        double sharpest = IntStream.range(0, partition.bandCount())
                .mapToDouble(transitions)
                .min()
                .orElseThrow();
        int own = length - 2 * (int) (length * (1 - sharpest / Math.min(below, above)) / 2);
        DoubleUnaryOperator gain = omega -> FilterFit.rollOff(0.5 + (low - omega / Math.PI) / below)
                * FilterFit.rollOff(0.5 + (omega / Math.PI - high) / above);
        DoublePredicate stops = omega -> omega / Math.PI <= low - below / 2 || omega / Math.PI >= high + above / 2;
        double phase = Math.PI / 2 * (band % 2 - part);
        double scale = Math.sqrt(partition.decimation(band));
        double[] taps = new FilterFit(
                        own,
                        (own - 1) / 2.0,
                        omega -> new double[] {
                            scale * gain.applyAsDouble(omega) * Math.cos(phase),
                            scale * gain.applyAsDouble(omega) * Math.sin(phase)
                        },
                        omega -> stops.test(omega) ? STOPBAND_WEIGHT : 1)
                .minimax(length * partition.bandCount() > MOST_MINIMAX_TAPS ? 0 : MINIMAX_ROUNDS);
        return new Half(
                taps,
                (band + part) % 2 == 0 ? Half.Parity.SYMMETRIC : Half.Parity.ANTISYMMETRIC,
                stops,
                DoubleStream.of(low - below / 2, high + above / 2)
                        .filter(edge -> edge > 0 && edge < 1)
                        .map(edge -> Math.PI * edge)
                        .toArray());
    }
}
