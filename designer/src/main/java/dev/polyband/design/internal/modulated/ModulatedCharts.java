package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.report.Masks;
import dev.polyband.design.internal.report.Phases;
import dev.polyband.design.internal.report.PlotLevels;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.reports.internal.html.Chart.Curve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The plots of a modulated bank. */
final class ModulatedCharts {

    private static final double NO_FLOOR = Double.NEGATIVE_INFINITY;
    private static final int MOST_WHOLE_BANDS = 64;
    private static final int CLOSE_UP_BANDS = 8;

    private final ModulatedBank bank;
    private final Shape shape;
    private final double[] taps;
    private final double edge;
    private final double floorDb;
    private final Masks masks;
    private final Lowpass lowpass;
    private final Transfer transfer;
    private final double[][] errors;
    private final int periodSize;
    /** Gives a transfer function over half of its period, which is π/M. */
    private final Fourier period;

    ModulatedCharts(ModulatedBank bank, double edge, double stopbandDb) {
        this.bank = bank;
        this.edge = edge;
        masks = new Masks(bank);
        shape = Shape.of(bank);
        taps = bank.prototype();
        floorDb = 20 * Math.floor(stopbandDb / 20) - 40;
        lowpass = new Lowpass(shape, taps);
        transfer = new Transfer(shape);
        errors = transfer.errors(taps, transfer.distinct());
        periodSize = Fourier.sizeFor(512, 16 * transfer.terms);
        period = new Fourier(periodSize);
    }

    List<Chart> all() {
        int closeUp = Math.min(CLOSE_UP_BANDS, shape.bands());
        List<Chart> charts = new ArrayList<>();
        charts.add(new Chart(
                "Prototype",
                "The lowpass filter that every band is made from.",
                "tap",
                "value",
                NO_FLOOR,
                List.of(new Curve("", 0, taps.length - 1, taps))));
        charts.add(prototypeResponse("Prototype response", 1));
        if (shape.bands() > CLOSE_UP_BANDS) {
            charts.add(prototypeResponse("Prototype response, close up", Math.min(1, 4 * edge)));
        }
        charts.add(shape.bands() <= MOST_WHOLE_BANDS ? bands("All bands", shape.bands()) : mainLobes());
        if (closeUp < shape.bands()) {
            charts.add(bands("The lowest " + closeUp + " bands", closeUp));
        }
        charts.addAll(List.of(distortion(), aliasing(), phase(), groupDelay(), bandPhase(), bandDelay()));
        return charts;
    }

    private Chart prototypeResponse(String title, double upTo) {
        int last = lowpass.magnitudes.length - 1;
        int end = (int) (upTo * last);
        double[] levels = Vectors.of(end + 1, i -> PlotLevels.db(lowpass.magnitudes[i]));
        Curve curve = new Curve("", 0, (double) end / last, levels);
        String note = Numbers.format("Relative to the gain at 0. The stopband starts at %.4g.", edge);
        return single(title, note, "dB", Math.min(floorDb, PlotLevels.belowLobes(levels)), curve)
                .plus(masks.stopband(edge, upTo))
                .plus(masks.overshoot(edge));
    }

    /** The lowest bands' analysis filters, over the range that they cover. */
    private Chart bands(String title, int count) {
        int size = Fourier.sizeFor(2 * shape.bands(), Math.min(1 << 20, Math.max(2048, 16 * taps.length)));
        Fourier fourier = new Fourier(size);
        int end = size / 2 / shape.bands() * count;
        double gain = Math.abs(Vectors.sum(taps)) * (bank.isOversampled() ? Math.sqrt(4.0 / shape.oversampling()) : 1);
        List<Curve> curves = new ArrayList<>();
        for (int band = 0; band < count; band++) {
            double[] re = fourier.forward(bank.filters(band).analysis());
            double[] im = fourier.forward(bank.filters(band).analysisImag());
            double[] levels = Vectors.of(
                    end + 1,
                    k -> PlotLevels.db(Math.hypot(re[2 * k] - im[2 * k + 1], re[2 * k + 1] + im[2 * k]) / gain));
            curves.add(new Curve("", 0, (double) count / shape.bands(), levels));
        }
        return Chart.spectrum(title, "The analysis filters.", "dB", floorDb, curves);
    }

    private Chart mainLobes() {
        int last = lowpass.magnitudes.length - 1;
        int step = Math.max(1, (int) (edge / 4 * last));
        double reach = 4.0 * step / last;
        double[] lobe = Vectors.of(9, i -> PlotLevels.db(lowpass.atBin((i - 4) * step)));
        List<Curve> curves = IntStream.range(0, shape.bands())
                .mapToDouble(band -> (band + 0.5) / shape.bands())
                .mapToObj(center -> new Curve("", center - reach, center + reach, lobe))
                .toList();
        return Chart.spectrum("All bands", "Main lobes only, as there are so many.", "dB", floorDb, curves);
    }

    private Chart distortion() {
        double[] magnitudes = period.magnitudes(overall());
        return single(
                        "Distortion",
                        "The gain of the unaliased output. " + repeats(),
                        "dB",
                        NO_FLOOR,
                        oneBand("", i -> PlotLevels.db(magnitudes[i])))
                .plus(masks.distortion(1.0 / shape.bands()));
    }

    private Chart aliasing() {
        double[] largest = new double[periodSize / 2 + 1];
        double[] total = new double[largest.length];
        for (int l = 1; l < errors.length; l++) {
            double[] magnitudes = period.magnitudes(errors[l]);
            for (int i = 0; i < largest.length; i++) {
                largest[i] = Math.max(largest[i], magnitudes[i]);
                total[i] += transfer.multiplicity(l) * magnitudes[i] * magnitudes[i];
            }
        }
        return Chart.spectrum(
                        "Aliasing",
                        "With all gains equal. " + repeats(),
                        "dB",
                        10 * Math.floor(Vectors.db(Vectors.maxAbs(largest)) / 10) - 40,
                        List.of(
                                oneBand("largest term", i -> PlotLevels.db(largest[i])),
                                oneBand("all terms together", i -> PlotLevels.db(Math.sqrt(total[i])))))
                .plus(masks.alias(1.0 / shape.bands()));
    }

    private Chart phase() {
        double[] overall = overall();
        double[] centred = Vectors.of(
                periodSize,
                n -> (n + transfer.center) % periodSize < overall.length
                        ? overall[(n + transfer.center) % periodSize]
                        : 0);
        double[] half = Phases.degrees(period.forward(centred), 0, periodSize / 2 + 1);
        // The phase is odd about the middle of its period.
        double[] whole = Vectors.of(
                periodSize + 1, i -> 2 * i <= periodSize ? half[i] : 2 * half[periodSize / 2] - half[periodSize - i]);
        String note = "Of the unaliased output, less the stated delay of " + shape.delay() + " samples. " + repeats();
        return single("Phase", note, "degrees", NO_FLOOR, new Curve("", 0, 1.0 / shape.bands(), whole));
    }

    private Chart bandPhase() {
        int size = Fourier.sizeFor(2 * shape.bands(), Math.max(256 * shape.bands(), 2 * taps.length));
        double[] phases = Phases.degrees(new Fourier(size).forward(taps), 0, size / (4 * shape.bands()) + 1);
        double[] departures =
                Vectors.of(phases.length, i -> Math.rint(1e4 * (phases[i] + 180.0 * i * shape.delay() / size)) / 1e4);
        return withinBand("Phase within a band", "Of analysis alone, less half the delay,", "degrees", departures);
    }

    private Chart withinBand(String title, String what, String unit, double[] values) {
        return single(
                title,
                what + " from a band's centre to its crossover.",
                unit,
                NO_FLOOR,
                new Curve("", 0, 0.5 / shape.bands(), values));
    }

    private Chart groupDelay() {
        double[] delays = delays(period, overall(), transfer.center);
        return single(
                "Group delay",
                "Of the unaliased output, less the stated " + shape.delay() + " samples. " + repeats(),
                "samples",
                NO_FLOOR,
                oneBand("", i -> 2 * shape.bands() * delays[i]));
    }

    private Chart bandDelay() {
        int size = Fourier.sizeFor(2 * shape.bands(), Math.max(256 * shape.bands(), taps.length));
        int crossover = size / (4 * shape.bands());
        double[] delays = delays(new Fourier(size), taps, 0);
        return withinBand(
                "Group delay within a band", "Of analysis alone,", "samples", Arrays.copyOf(delays, crossover + 1));
    }

    /** Returns the taps of {@code T_0}. */
    private double[] overall() {
        double[] overall = errors[0].clone();
        overall[transfer.center] += 1;
        return overall;
    }

    /** Returns a sequence's group delay at each bin, counted from index {@code origin}. */
    private static double[] delays(Fourier fourier, double[] x, int origin) {
        double[] plain = fourier.forward(x);
        double[] ramped = fourier.forward(Vectors.of(x.length, n -> (n - origin) * x[n]));
        return Vectors.of(
                plain.length / 2,
                k -> (ramped[2 * k] * plain[2 * k] + ramped[2 * k + 1] * plain[2 * k + 1]) / Fourier.power(plain, k));
    }

    /** Unfolds half a period of a transfer function to the width of a band. */
    private Curve oneBand(String name, IntToDoubleFunction atBin) {
        return new Curve(
                name,
                0,
                1.0 / shape.bands(),
                Vectors.of(periodSize + 1, i -> atBin.applyAsDouble(Math.min(i, periodSize - i))));
    }

    private String repeats() {
        return "The lowest band is shown; the curve repeats in each of the " + shape.bands() + ".";
    }

    private static Chart single(String title, String note, String yLabel, double floor, Curve curve) {
        return Chart.spectrum(title, note, yLabel, floor, List.of(curve));
    }
}
