package dev.polyband.design.internal.filters;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.ModulatedSurvey;
import dev.polyband.design.internal.modulated.OuterBands;
import dev.polyband.design.internal.modulated.Shape;
import dev.polyband.design.internal.modulated.Spacing;
import dev.polyband.design.internal.nonuniform.Ruler;
import dev.polyband.design.internal.report.Survey;
import dev.polyband.design.internal.report.Survey.Figure;
import dev.polyband.design.internal.twochannel.PairEdges;
import dev.polyband.design.internal.twochannel.PairFigures;
import dev.polyband.internal.math.Partition;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.nonuniform.NonuniformBank;
import dev.polyband.nonuniform.Section;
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
    private Surveys() {}

    public static Survey of(Bank bank) {
        if (bank instanceof ModulatedBank modulated) {
            return modulated.hasTwoPrototypes() ? twoPrototypes(modulated) : new ModulatedSurvey(modulated);
        }
        if (bank instanceof MdftBank mdft) {
            return new MdftSurvey(mdft);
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

    /** Returns the larger decimation of the two bands at an edge, which counts from 0 to the band count. */
    public static int finerBeside(int[] decimations, int edge) {
        return Math.max(decimations[Math.max(0, edge - 1)], decimations[Math.min(edge, decimations.length - 1)]);
    }

    /** The formulas of one prototype do not hold, so it is measured from its filters. */
    private static Survey twoPrototypes(ModulatedBank bank) {
        double edge = ModulatedSurvey.edge(bank);
        Reach reach = new Reach(k -> edge - 0.5 / bank.bandCount());
        int length = bank.prototype().length;
        int other = bank.synthesisPrototype().length;
        double tiltDb = Math.max(tiltDb(bank, bank.prototype()), tiltDb(bank, bank.synthesisPrototype()));
        return new FilterSurvey(
                bank,
                bank.decimation(),
                reach,
                List.of(
                        new Figure(
                                "length",
                                "Prototypes",
                                length,
                                length + " taps for analysis, " + other + " for synthesis"),
                        new Figure("synthesisLength", "", other, ""),
                        new Figure(
                                "decimation",
                                "Decimation",
                                bank.decimation(),
                                bank.decimation() + ", real, critically sampled"),
                        Figure.of("edge", "Stopband edge", edge, "%.4g pi"),
                        Figure.of(
                                Survey.SYNTHESIS_STOPBAND,
                                "Synthesis",
                                Vectors.db(BandPeaks.of(bank, reach, BandFilters::synthesis)
                                        .stopband()),
                                "%.1f dB stopband"),
                        Figure.of(FilterSurvey.TILT, "Tilt", tiltDb, "%.2f dB at DC and Nyquist")));
    }

    private static double tiltDb(ModulatedBank bank, double[] taps) {
        return OuterBands.tiltDb(new Shape(Spacing.of(bank), taps.length, bank.delaySamples()), taps);
    }

    private static Survey twoChannel(TwoChannelBank bank) {
        PairEdges edges = PairEdges.of(bank.request());
        PairFigures figures = PairFigures.of(bank, edges);
        return new FilterSurvey(
                bank,
                2,
                new Reach(k -> edges.stop(1) - 0.5, k -> edges.stop(0) - 0.5),
                List.of(
                        order("order", "Filters", bank),
                        Figure.of("edge", "Stopband edge", edges.stop(0), "%.4g pi"),
                        Figure.of("stopbandEnergy", "Stopband energy", figures.stopbandEnergy(), "%.2e"),
                        Figure.of("passbandRipple", "Passband ripple", figures.ripple(), "%.2e")));
    }

    private static Figure order(String key, String label, TwoChannelBank bank) {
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
        return new Figure(key, label, order, Options.word(bank.form()) + ", order " + order);
    }

    /** An edge at an odd multiple of {@code 2^−(level + 1)} is that level's, which runs {@code 2^level} times slower. */
    private static Survey tree(TreeBank bank) {
        List<Band> bands = bank.bands(2);
        int period = Band.commonPeriod(bands);
        int depth = Integer.numberOfTrailingZeros(period);
        IntToDoubleFunction reach = k -> {
            int steps = bands.stream()
                    .limit(k)
                    .mapToInt(band -> period / band.decimation())
                    .sum();
            int level = Math.max(0, depth - 1 - Integer.numberOfTrailingZeros(steps));
            PairEdges edges = PairEdges.of(bank.level(level).request());
            return Math.scalb(Math.max(edges.stop(0), edges.stop(1)) - 0.5, -level);
        };
        List<Figure> figures = new ArrayList<>(List.of(period(bands)));
        int levels = bank.levels().size();
        for (int level = 1; level <= levels; level++) {
            String label = "Level " + level + (level == levels && level < depth ? " to " + depth : "");
            figures.add(order("level" + level + "Order", label, bank.level(level - 1)));
        }
        return new FilterSurvey(bank, period, new Reach(reach), figures);
    }

    private static int[] decimations(Bank bank) {
        return bank.bands(2).stream().mapToInt(Band::decimation).toArray();
    }

    private static Reach reach(NonuniformBank bank) {
        int[] decimations = decimations(bank);
        return new Reach(
                k -> Options.stated(bank.request(), "transition", 0, 1, 1.0 / finerBeside(decimations, k)) / 2);
    }

    private static Survey nonuniform(NonuniformBank bank) {
        List<Band> bands = bank.bands(2);
        int length = bank.delaySamples() + 1;
        long shifted = bank.sections().stream()
                .filter(section -> section.kind() == Section.Kind.SHIFTED)
                .count();
        List<Figure> figures = new ArrayList<>(List.of(
                period(bands),
                new Figure("length", "Filters", length, length + " taps at most"),
                new Figure("shiftedBands", shifted == 0 ? "" : "Shifted bands", shifted, Long.toString(shifted))));
        for (Ruler ruler : Ruler.values()) {
            if (Options.word(ruler).equals(bank.request().get("scale"))) {
                double misfit = ruler.misfit(
                        new Partition(decimations(bank)), Options.stated(bank.request(), "rate", 0, 1e7, 48_000));
                figures.add(Figure.of(FilterSurvey.MISFIT, "Band widths", misfit, "within a factor of %.2f of a step"));
            }
        }
        return new FilterSurvey(bank, Band.commonPeriod(bands), reach(bank), figures);
    }

    private static Figure period(List<Band> bands) {
        int period = Band.commonPeriod(bands);
        String decimations =
                bands.stream().map(band -> Integer.toString(band.decimation())).collect(Collectors.joining(","));
        boolean uniform = bands.stream().allMatch(band -> band.decimation() == period);
        return new Figure("period", "Decimations", period, uniform ? "all " + period : decimations);
    }
}
