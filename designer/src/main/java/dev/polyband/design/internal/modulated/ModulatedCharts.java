package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Magnitudes;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.report.Masks;
import dev.polyband.design.internal.report.Plots;
import dev.polyband.design.internal.report.RoundTrip;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.reports.internal.html.Chart.Curve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The plots of a modulated bank. */
final class ModulatedCharts {
    private static final int STRETCHES = 16;

    private final ModulatedBank bank;
    private final Shape shape;
    private final double[] taps;
    private final double edge;
    private final double floorDb;
    private final Magnitudes lowpass;

    ModulatedCharts(ModulatedBank bank, double edge, double stopbandDb) {
        this.bank = bank;
        this.edge = edge;
        shape = Shape.of(bank);
        taps = bank.prototype();
        floorDb = Plots.floorDb(stopbandDb);
        lowpass = PrototypeFigures.response(shape, taps);
    }

    List<Chart> all() {
        List<Chart> charts = new ArrayList<>();
        charts.add(Plots.taps("Prototype", "The lowpass filter that every band is made from.", Stream.of(taps)));
        charts.add(prototypeResponse("Prototype response", 1));
        charts.add(
                shape.bands() > Plots.MOST_CURVES
                        ? mainLobes()
                        : Plots.bands(bank, shape.bands(), taps.length, floorDb));
        if (shape.bands() > Plots.CLOSE_UP_BANDS) {
            charts.add(2, prototypeResponse("Prototype response, close up", Math.min(1, 4 * edge)));
            charts.add(Plots.bands(bank, Plots.CLOSE_UP_BANDS, taps.length, floorDb));
        }
        String repeats = " The lowest band is shown; the curve repeats in each of the " + shape.bands() + ".";
        charts.addAll(roundTrip().charts(bank, repeats));
        charts.addAll(withinBand());
        return charts;
    }

    /** The first view reaches below the lobes all along it, though not below the nulls. */
    private Chart prototypeResponse(String title, double upTo) {
        int end = (int) (upTo * lowpass.last);
        double lowestLobe = IntStream.range(0, STRETCHES)
                .mapToDouble(i -> lowpass.peak(upTo * i / STRETCHES, upTo * (i + 1) / STRETCHES))
                .min()
                .orElseThrow();
        Curve curve = new Curve("", 0, (double) end / lowpass.last, Plots.db(Arrays.copyOf(lowpass.gains, end + 1)));
        String note = Numbers.format("Relative to the gain at 0. The stopband starts at %.4g.", edge);
        double floor = Math.min(floorDb, Plots.floorDb(Vectors.db(lowestLobe) + 20));
        Masks masks = new Masks(bank);
        return Chart.spectrum(title, note, "dB", floor, List.of(curve))
                .plus(masks.stopband(edge, upTo))
                .plus(masks.overshoot(edge));
    }

    private Chart mainLobes() {
        double[] lobe = Plots.db(Vectors.of(9, i -> lowpass.at((i - 4) * edge / 4)));
        List<Curve> curves = IntStream.range(0, shape.bands())
                .mapToDouble(band -> (band + 0.5) / shape.bands())
                .mapToObj(center -> new Curve("", center - edge, center + edge, lobe))
                .toList();
        return Chart.spectrum("All bands", "Main lobes only, as there are so many.", "dB", floorDb, curves);
    }

    /** Returns the transfer functions over their period, which is π/M. */
    private RoundTrip roundTrip() {
        Transfer transfer = new Transfer(shape);
        double[][] terms = transfer.taps(taps, transfer.distinct());
        int size = Fourier.sizeFor(512, 16 * transfer.terms);
        return RoundTrip.of(
                Vectors.of(size, i -> (double) i / size / shape.bands()),
                Fourier.turn(Polynomials.spectrum(terms[0], size), i -> 2 * Math.PI * i * transfer.center / size),
                IntStream.range(1, terms.length)
                        .boxed()
                        .flatMap(l ->
                                Collections.nCopies(transfer.multiplicity(l), Polynomials.spectrum(terms[l], size))
                                        .stream()));
    }

    private List<Chart> withinBand() {
        int size = Fourier.sizeFor(2 * shape.bands(), Math.max(256 * shape.bands(), 2 * taps.length));
        double[] frequencies = Vectors.of(size / (4 * shape.bands()) + 1, i -> 2.0 * i / size);
        double[] phases = Plots.phases(new Fourier(size).forward(taps), 0, frequencies.length);
        double[] departures =
                Plots.degrees(Vectors.of(phases.length, i -> phases[i] + Math.PI * i * shape.delay() / size));
        String range = " from a band's centre to its crossover.";
        return List.of(
                Plots.single(
                        "Phase within a band",
                        "Of analysis alone, less half the delay," + range,
                        "degrees",
                        frequencies,
                        departures),
                Plots.single(
                        "Group delay within a band",
                        "Of analysis alone," + range,
                        "samples",
                        frequencies,
                        Plots.delays(phases, frequencies)));
    }
}
