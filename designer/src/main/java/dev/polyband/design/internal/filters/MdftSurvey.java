package dev.polyband.design.internal.filters;

import dev.polyband.design.internal.modulated.ModulatedSurvey;
import dev.polyband.design.internal.report.Survey;
import dev.polyband.modulated.MdftBank;
import dev.polyband.reports.internal.html.Chart;
import java.util.List;
import java.util.stream.Stream;

/** Measures an MDFT bank. Its transfer functions are those of its cosine bank, moved by half a band, so they share their figures. */
final class MdftSurvey implements Survey {
    private static final int LARGEST_PLOTTED = 256;

    private final MdftBank bank;
    private final ModulatedSurvey cosine;

    MdftSurvey(MdftBank bank) {
        this.bank = bank;
        cosine = new ModulatedSurvey(bank.cosine());
    }

    @Override
    public double stopbandDb() {
        return cosine.stopbandDb();
    }

    @Override
    public double distortion() {
        return cosine.distortion();
    }

    @Override
    public double alias() {
        return cosine.alias();
    }

    @Override
    public double snrDb() {
        return cosine.snrDb();
    }

    @Override
    public double spuriousDb() {
        return cosine.spuriousDb();
    }

    @Override
    public List<Figure> figures() {
        Figure size = new Figure(
                "decimation",
                "Decimation",
                bank.size(),
                bank.size() + ", critically sampled, for " + (bank.hasComplexInput() ? "complex" : "real") + " input");
        return cosine.figures().stream()
                .filter(figure -> !figure.key().equals("tiltDb"))
                .map(figure -> figure.key().equals(size.key()) ? size : figure)
                .toList();
    }

    @Override
    public double overshootDb() {
        return cosine.overshootDb();
    }

    @Override
    public List<Chart> charts() {
        Stream<Chart> bands = bank.size() > LARGEST_PLOTTED
                ? cosine.charts().stream()
                        .filter(chart -> chart.title().matches("Distortion|Aliasing|Phase|Group delay"))
                : new FilterSurvey(bank, bank.size(), new Reach(k -> 1.0 / bank.size()), List.of()).charts().stream();
        return Stream.concat(
                        cosine.charts().stream().filter(chart -> chart.title().startsWith("Prototype")), bands)
                .toList();
    }
}
