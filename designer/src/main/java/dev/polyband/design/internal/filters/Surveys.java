package dev.polyband.design.internal.filters;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.modulated.ModulatedSurvey;
import dev.polyband.design.internal.report.Survey;
import dev.polyband.design.internal.report.Survey.Figure;
import dev.polyband.design.internal.twochannel.PairFigures;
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
            return new ModulatedSurvey(modulated);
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

    private static double edge(TwoChannelBank bank) {
        return Options.stated(bank.request(), "edge", 0.5, 1, 0.586);
    }

    private static Survey twoChannel(TwoChannelBank bank) {
        PairFigures figures = PairFigures.of(bank, edge(bank));
        return new FilterSurvey(
                bank,
                2,
                k -> edge(bank) - 0.5,
                List.of(
                        order("order", "Filters", bank),
                        Figure.of("edge", "Stopband edge", edge(bank), "%.4g pi"),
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
                    case ALLPASS, ALLPASS_PERFECT, ALLPASS_EQUALIZED -> 2 * (size.applyAsInt("first") + size.applyAsInt("second")) + 1;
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
            return Math.scalb(edge(bank.level(level)) - 0.5, -level);
        };
        List<Figure> figures = new ArrayList<>(List.of(period(bands)));
        int levels = bank.levels().size();
        for (int level = 1; level <= levels; level++) {
            String label = "Level " + level + (level == levels && level < depth ? " to " + depth : "");
            figures.add(order("level" + level + "Order", label, bank.level(level - 1)));
        }
        return new FilterSurvey(bank, period, reach, figures);
    }

    private static Survey nonuniform(NonuniformBank bank) {
        List<Band> bands = bank.bands(2);
        int[] decimations = bands.stream().mapToInt(Band::decimation).toArray();
        int length = bank.delaySamples() + 1;
        IntToDoubleFunction reach = k -> Options.stated(
                        bank.request(),
                        "transition",
                        0,
                        1,
                        1.0
                                / Math.max(
                                        decimations[Math.max(0, k - 1)],
                                        decimations[Math.min(k, decimations.length - 1)]))
                / 2;
        long shifted = bank.sections().stream()
                .filter(section -> section.kind() == Section.Kind.SHIFTED)
                .count();
        return new FilterSurvey(
                bank,
                Band.commonPeriod(bands),
                reach,
                List.of(
                        period(bands),
                        new Figure("length", "Filters", length, length + " taps at most"),
                        new Figure(
                                "shiftedBands", shifted == 0 ? "" : "Shifted bands", shifted, Long.toString(shifted))));
    }

    private static Figure period(List<Band> bands) {
        int period = Band.commonPeriod(bands);
        String decimations =
                bands.stream().map(band -> Integer.toString(band.decimation())).collect(Collectors.joining(","));
        boolean uniform = bands.stream().allMatch(band -> band.decimation() == period);
        return new Figure("period", "Decimations", period, uniform ? "all " + period : decimations);
    }
}
