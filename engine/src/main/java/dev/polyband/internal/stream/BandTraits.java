package dev.polyband.internal.stream;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.math.Partition;
import dev.polyband.internal.math.Polynomials;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What streams tell of a bank's real bands, worked out from their filters on first use. */
public final class BandTraits implements Layout.Shares {
    private final Partition partition;
    private final IntFunction<BandFilters> filters;

    /** At a rate of 2, so that frequencies are fractions of π. */
    private volatile @Nullable List<Band> bands;

    private volatile float @Nullable [][] shares;

    public BandTraits(Partition partition, IntFunction<BandFilters> filters) {
        this.partition = partition;
        this.filters = filters;
    }

    public List<Band> bands(double sampleRateHz) {
        List<Band> known = bands;
        if (known == null) {
            known = IntStream.range(0, partition.bandCount())
                    .mapToObj(this::describe)
                    .toList();
            bands = known;
        }
        double top = sampleRateHz / 2;
        return known.stream()
                .map(b -> new Band(
                        top * b.lowHz(),
                        top * b.centerHz(),
                        top * b.highHz(),
                        top * b.noiseBandwidthHz(),
                        b.fullScale(),
                        b.decimation(),
                        sampleRateHz / b.decimation(),
                        false))
                .toList();
    }

    private Band describe(int band) {
        double low = partition.edge(band);
        double high = partition.edge(band + 1);
        double[] taps = filters.apply(band).analysis();
        double gain = Math.max(1e-9, Polynomials.gain(taps, Math.PI * (low + high) / 2));
        double noise = Arrays.stream(taps).map(tap -> tap * tap).sum() / (gain * gain);
        return new Band(
                low,
                (low + high) / 2,
                high,
                Math.max(1e-9, Math.min(1, noise)),
                gain,
                partition.decimation(band),
                0,
                false);
    }

    @Override
    public double of(int band, double frequency) {
        float[][] tables = shares;
        if (tables == null) {
            tables = tabulate();
            shares = tables;
        }
        float[] table = tables[band];
        double position = 2 * Math.abs(Math.IEEEremainder(frequency, 1)) * (table.length - 1);
        int i = Math.min(table.length - 2, (int) position);
        return table[i] + (position - i) * (table[i + 1] - table[i]);
    }

    /** Each band's unaliased response, over the sum of them all. */
    private float[][] tabulate() {
        int size = Math.max(2048, 32 * Integer.highestOneBit(partition.largestDecimation()));
        float[][] parts = new float[partition.bandCount()][];
        double[] total = new double[size + 2];
        for (int k = 0; k < parts.length; k++) {
            BandFilters band = filters.apply(k);
            double[] response = Polynomials.spectrum(Polynomials.multiply(band.analysis(), band.synthesis()), size);
            int decimation = partition.decimation(k);
            parts[k] = Floats.of(size + 2, i -> response[i] / decimation);
            Arrays.setAll(total, i -> total[i] + response[i] / decimation);
        }
        return Arrays.stream(parts)
                .map(part -> Floats.of(size / 2 + 1, i -> {
                    double re = total[2 * i];
                    double im = total[2 * i + 1];
                    return (part[2 * i] * re + part[2 * i + 1] * im) / Math.max(1e-12, re * re + im * im);
                }))
                .toArray(float[][]::new);
    }
}
