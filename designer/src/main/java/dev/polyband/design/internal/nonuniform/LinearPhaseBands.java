package dev.polyband.design.internal.nonuniform;

import dev.polyband.Partition;
import dev.polyband.design.internal.FilterFit;
import dev.polyband.nonuniform.Section;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Xie's bank: filters that are symmetric and antisymmetric in turn, all with the same roll-off at every edge. */
public final class LinearPhaseBands {
    private static final double STOPBAND_WEIGHT = 30;
    private static final int MINIMAX_ROUNDS = 8;

    /** Past this many taps in all, least squares must do. */
    private static final int MOST_MINIMAX_TAPS = 8000;

    private final Partition partition;
    private final int length;
    private final double transition;

    private LinearPhaseBands(Partition partition, int length, double transition) {
        this.partition = partition;
        this.length = length;
        this.transition = transition;
    }

    /** {@code transition} is a fraction of π. */
    public static List<Section> design(Partition partition, int length, double transition, Consumer<String> progress) {
        LinearPhaseBands fitter = new LinearPhaseBands(partition, length, transition);
        List<Half[]> bands = IntStream.range(0, partition.bandCount())
                .parallel()
                .mapToObj(k -> IntStream.range(0, partition.shift(k) == 0 ? 1 : 2)
                        .mapToObj(part -> fitter.fit(k, part))
                        .toArray(Half[]::new))
                .toList();
        new Refinement(partition, bands).run(progress);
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
        DoubleUnaryOperator gain = omega -> FilterFit.rollOff(0.5 + (low - omega / Math.PI) / transition)
                * FilterFit.rollOff(0.5 + (omega / Math.PI - high) / transition);
        DoublePredicate stops =
                omega -> omega / Math.PI <= low - transition / 2 || omega / Math.PI >= high + transition / 2;
        double phase = Math.PI / 2 * (band % 2 - part);
        double scale = Math.sqrt(partition.decimation(band));
        double[] taps = new FilterFit(
                        length,
                        (length - 1) / 2.0,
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
                DoubleStream.of(low - transition / 2, high + transition / 2)
                        .filter(edge -> edge > 0 && edge < 1)
                        .map(edge -> Math.PI * edge)
                        .toArray());
    }
}
