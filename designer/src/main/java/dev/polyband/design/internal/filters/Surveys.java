package dev.polyband.design.internal.filters;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.ModulatedSurvey;
import dev.polyband.design.internal.modulated.Shape;
import dev.polyband.design.internal.nonuniform.Ruler;
import dev.polyband.design.internal.report.Survey;
import dev.polyband.design.internal.twochannel.PairEdges;
import dev.polyband.design.internal.twochannel.PairFigures;
import dev.polyband.internal.math.Partition;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.nonuniform.NonuniformBank;
import dev.polyband.nonuniform.Section;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** Each family's way to be measured. Only where the stopbands start comes from a bank's request. */
public final class Surveys {
    private static final int LARGEST_PLOTTED_MDFT = 256;

    private Surveys() {}

    public static Survey of(Bank bank) {
        if (bank instanceof ModulatedBank modulated) {
            return modulated.hasTwoPrototypes() ? twoPrototypes(modulated) : ModulatedSurvey.of(modulated);
        }
        if (bank instanceof MdftBank mdft) {
            return mdft(mdft);
        }
        if (bank instanceof TwoChannelBank pair) {
            return twoChannel(pair);
        }
        if (bank instanceof TreeBank tree) {
            return tree(tree);
        }
        if (bank instanceof NonuniformBank nonuniform) {
            return nonuniform(nonuniform);
        }
        throw new IllegalArgumentException("cannot measure a bank of the family " + bank.family());
    }

    /** Returns only the stopband of a nonuniform bank, which is far quicker than a survey. */
    public static double stopbandDb(NonuniformBank bank) {
        return Vectors.db(BandPeaks.of(bank, reach(bank)).stopband());
    }

    /** Adds to a family's own figures those that a critically sampled bank's filters give. */
    private static Survey fromFilters(Bank bank, int period, Reach reach, Survey own) {
        BandPeaks peaks = BandPeaks.of(bank, reach);
        Transfers transfers = new Transfers(bank, period, peaks.longest());
        own.bands(peaks.stopband(), Math.max(0, Vectors.db(peaks.highest())), transfers.spurious);
        return transfers.roundTrip.addTo(own).plotted(new FilterCharts(bank, peaks, transfers.roundTrip)::all);
    }

    /** Its transfer functions are those of its cosine bank, moved by half a band, so they share their figures. */
    private static Survey mdft(MdftBank bank) {
        Survey survey = ModulatedSurvey.of(bank.cosine());
        survey.figures().remove("tiltDb");
        String input = bank.hasComplexInput() ? "complex" : "real";
        return survey.count(
                        "decimation",
                        "Decimation",
                        bank.size(),
                        bank.size() + ", critically sampled, for " + input + " input")
                .plotted(() -> mdftCharts(bank));
    }

    private static List<Chart> mdftCharts(MdftBank bank) {
        boolean large = bank.size() > LARGEST_PLOTTED_MDFT;
        List<Chart> charts = new ArrayList<>(ModulatedSurvey.of(bank.cosine()).charts());
        charts.removeIf(
                chart -> large ? chart.title().contains("band") : !chart.title().startsWith("Prototype"));
        if (!large) {
            charts.addAll(fromFilters(bank, bank.size(), new Reach(k -> 1.0 / bank.size()), new Survey())
                    .charts());
        }
        return charts;
    }

    /** The formulas of one prototype do not hold, so it is measured from its filters. */
    private static Survey twoPrototypes(ModulatedBank bank) {
        double edge = ModulatedSurvey.edge(bank);
        Reach reach = new Reach(k -> edge - 0.5 / bank.bandCount());
        int length = bank.prototype().length;
        int other = bank.synthesisPrototype().length;
        double tiltDb = Math.max(tiltDb(bank, bank.prototype()), tiltDb(bank, bank.synthesisPrototype()));
        double synthesisDb =
                Vectors.db(BandPeaks.of(bank, reach, BandFilters::synthesis).stopband());
        Survey own = new Survey()
                .count("length", "Prototypes", length, length + " taps for analysis, " + other + " for synthesis")
                .count("synthesisLength", "", other, "")
                .count("decimation", "Decimation", bank.decimation(), bank.decimation() + ", real, critically sampled")
                .add("edge", "Stopband edge", edge, "%.4g pi")
                .add("synthesisStopbandDb", "Synthesis", synthesisDb, "%.1f dB stopband")
                .add("tiltDb", "Tilt", tiltDb, "%.2f dB at DC and Nyquist");
        return fromFilters(bank, bank.decimation(), reach, own);
    }

    private static double tiltDb(ModulatedBank bank, double[] taps) {
        return new Shape(bank.bandCount(), 1, taps.length, bank.delaySamples()).tiltDb(taps);
    }

    private static Survey twoChannel(TwoChannelBank bank) {
        PairEdges edges = PairEdges.of(bank.request());
        PairFigures figures = PairFigures.of(bank, edges);
        Survey own = order(new Survey(), "order", "Filters", bank)
                .add("edge", "Stopband edge", edges.stop(0), "%.4g pi")
                .add("stopbandEnergy", "Stopband energy", figures.stopbandEnergy(), "%.2e")
                .add("passbandRipple", "Passband ripple", figures.ripple(), "%.2e");
        return fromFilters(bank, 2, new Reach(k -> edges.stop(1) - 0.5, k -> edges.stop(0) - 0.5), own);
    }

    private static Survey order(Survey survey, String key, String label, TwoChannelBank bank) {
        Map<String, double[]> arrays = bank.coefficients();
        ToIntFunction<String> size = name -> Objects.requireNonNull(arrays.get(name)).length;
        int order =
                switch (bank.form()) {
                    case FIR, RATIONAL -> Math.max(size.applyAsInt("lowpass"), size.applyAsInt("highpass")) - 1;
                    case LADDER -> 2 * size.applyAsInt("alpha") - 1;
                    case INTEGER_LIFTING -> bank.filters(0).analysis().length - 1;
                    case ALLPASS, ALLPASS_PERFECT, ALLPASS_EQUALIZED ->
                        2 * (size.applyAsInt("first") + size.applyAsInt("second")) + 1;
                    case LIFTING -> 2 * size.applyAsInt("alphaDenominator") - 1;
                };
        return survey.count(key, label, order, Options.word(bank.form()) + ", order " + order);
    }

    /** A level runs {@code 2^level} times slower than the input. */
    private static Survey tree(TreeBank bank) {
        List<Band> bands = bank.bands(2);
        int period = Band.commonPeriod(bands);
        int depth = Integer.numberOfTrailingZeros(period);
        Partition partition = partition(bank);
        IntToDoubleFunction reach = k -> {
            PairEdges edges = PairEdges.of(bank.level(partition.level(k)).request());
            return Math.scalb(Math.max(edges.stop(0), edges.stop(1)) - 0.5, -partition.level(k));
        };
        Survey own = period(bands);
        int levels = bank.levels().size();
        for (int level = 1; level <= levels; level++) {
            String label = "Level " + level + (level == levels && level < depth ? " to " + depth : "");
            order(own, "level" + level + "Order", label, bank.level(level - 1));
        }
        return fromFilters(bank, period, new Reach(reach), own);
    }

    private static Partition partition(Bank bank) {
        return new Partition(bank.bands(2).stream().mapToInt(Band::decimation).toArray());
    }

    private static Reach reach(NonuniformBank bank) {
        Partition partition = partition(bank);
        return new Reach(k -> Options.stated(bank.request(), "transition", 0, 1, 1.0 / partition.finerBeside(k)) / 2);
    }

    private static Survey nonuniform(NonuniformBank bank) {
        List<Band> bands = bank.bands(2);
        int length = bank.delaySamples() + 1;
        long shifted = bank.sections().stream()
                .filter(section -> section.kind() == Section.Kind.SHIFTED)
                .count();
        Survey own = period(bands)
                .count("length", "Filters", length, length + " taps at most")
                .count("shiftedBands", shifted == 0 ? "" : "Shifted bands", shifted, Long.toString(shifted));
        for (Ruler ruler : Ruler.values()) {
            if (Options.word(ruler).equals(bank.request().get("scale"))) {
                double misfit = ruler.misfit(partition(bank), Options.stated(bank.request(), "rate", 0, 1e7, 48_000));
                own.add("layoutMisfit", "Band widths", misfit, "within a factor of %.2f of a step");
            }
        }
        return fromFilters(bank, Band.commonPeriod(bands), reach(bank), own);
    }

    private static Survey period(List<Band> bands) {
        int period = Band.commonPeriod(bands);
        String decimations =
                bands.stream().map(band -> Integer.toString(band.decimation())).collect(Collectors.joining(","));
        boolean uniform = bands.stream().allMatch(band -> band.decimation() == period);
        return new Survey().count("period", "Decimations", period, uniform ? "all " + period : decimations);
    }
}
