package dev.polyband.design.internal.filters;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.report.RoundTrip;
import dev.polyband.internal.math.Polynomials;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** A bank's distortion and aliasing, summed band by band from its filters' spectra. */
final class Transfers {
    /** Bounds the work and the memory; a large bank is looked at on fewer of the grid's frequencies. */
    private static final double MOST_PRODUCTS = 3e8;

    private static final double MOST_VALUES = 4e6;

    final RoundTrip roundTrip;

    /** The most that muting one band adds to a tone. */
    final double spurious;

    private final int size;
    /** The bin of each point. */
    private final int[] bins;

    private final int points;

    /** By the frequency shift, in bins. */
    private final Map<Integer, double[]> terms = new HashMap<>();

    Transfers(Bank bank, int period, int longest) {
        List<Band> bands = bank.bands(2);
        size = Fourier.sizeFor(period, (int) Math.max(8192, Math.min(Math.max(1 << 18, 2L * longest), 32L * longest)));
        double products = 3.0 * bands.stream().mapToInt(Band::decimation).sum();
        bins = bins(bands, Math.min(MOST_PRODUCTS / products, MOST_VALUES / Math.min(period, products)));
        points = bins.length;
        double worst = 0;
        for (int k = 0; k < bands.size(); k++) {
            worst = Math.max(worst, add(bank.filters(k), bands.get(k)));
        }
        spurious = worst;
        double[] overall = Fourier.turn(
                Objects.requireNonNull(terms.remove(0)),
                i -> 2 * Math.PI * ((long) bins[i] * bank.delaySamples() % size) / size);
        roundTrip = RoundTrip.of(Vectors.of(points, i -> 2.0 * bins[i] / size), overall, terms.values().stream());
    }

    /** Gives each band an equal share of the points, since the errors vary fastest where the bands are narrow. */
    private int[] bins(List<Band> bands, double mostPoints) {
        IntStream.Builder chosen = IntStream.builder();
        int bin = 0;
        for (Band band : bands) {
            int stride = size <= 2 * mostPoints ? 1 : (int) (band.widthHz() * size / 2 * bands.size() / mostPoints) | 1;
            for (; bin <= Math.round(band.highHz() * size / 2); bin += stride) {
                chosen.add(bin);
            }
        }
        return chosen.build().toArray();
    }

    /** Each real part that is taken makes half a term and half its conjugate. Returns the band's own worst aliasing. */
    private double add(BandFilters filters, Band band) {
        double[] own = new double[points];
        int shift = (int) Math.round(filters.shift() / Math.PI * size);
        if (!band.complex() && shift == 0) {
            add(
                    new Route(
                            Polynomials.spectrum(filters.analysis(), size),
                            Polynomials.spectrum(filters.synthesis(), size),
                            0),
                    1,
                    band,
                    own);
        } else {
            double[][] analysis = spectra(filters.analysis(), filters.analysisImag());
            double[][] synthesis = spectra(filters.synthesis(), filters.synthesisImag());
            for (int side = 0; side < 2; side++) {
                add(new Route(analysis[side], synthesis[side], 0), shift == 0 ? 0.5 : 0.25, band, own);
                if (shift != 0) {
                    add(new Route(analysis[side], synthesis[1 - side], side == 0 ? shift : -shift), 0.25, band, own);
                }
            }
        }
        return Math.sqrt(Vectors.maxAbs(own));
    }

    /** Returns the spectra of a complex filter and of its conjugate. */
    private double[][] spectra(double[] real, double[] imag) {
        double[] a = Polynomials.spectrum(real, size);
        double[] b = Polynomials.spectrum(imag, size);
        return IntStream.of(1, -1)
                .mapToObj(sign ->
                        Vectors.of(a.length, i -> i % 2 == 0 ? a[i] - sign * b[i + 1] : a[i] + sign * b[i - 1]))
                .toArray(double[][]::new);
    }

    /** One way through a band: the spectra of its two filters, and by how many bins it moves the signal. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never leaves this class.
    private record Route(double[] analysis, double[] synthesis, int shift) {}

    private void add(Route route, double weight, Band band, double[] own) {
        double[] h = route.analysis;
        double[] f = route.synthesis;
        int decimation = band.decimation();
        double gain = weight / decimation;
        for (int l = 0; l < decimation; l++) {
            int offset = Math.floorMod(route.shift + l * (size / decimation), size);
            double[] term = terms.computeIfAbsent(offset, key -> new double[2 * points]);
            for (int i = 0; i < points; i++) {
                int bin = bins[i];
                int from = 2 * (bin < offset ? bin - offset + size : bin - offset);
                double re = gain * (f[2 * bin] * h[from] - f[2 * bin + 1] * h[from + 1]);
                double im = gain * (f[2 * bin] * h[from + 1] + f[2 * bin + 1] * h[from]);
                term[2 * i] += re;
                term[2 * i + 1] += im;
                own[i] += offset == 0 ? 0 : re * re + im * im;
            }
        }
    }
}
