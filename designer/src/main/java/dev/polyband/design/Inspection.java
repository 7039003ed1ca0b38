package dev.polyband.design;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.design.internal.NoiseTrip;
import dev.polyband.design.internal.filters.PoleCharts;
import dev.polyband.design.internal.filters.Surveys;
import dev.polyband.design.internal.report.Check;
import dev.polyband.design.internal.report.Survey;
import dev.polyband.internal.StagedFile;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.reports.internal.html.HtmlPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bank's quality, measured in double from its coefficients. docs/designer.md defines the figures.
 *
 * <pre>{@code
 * Inspection quality = Inspection.of(Banks.preset("cosine-32"));
 * System.out.println(quality.stopbandDb() + " dB stopband, " + quality.snrDb() + " dB round trip");
 * quality.writeReport(Path.of("bank.html"), "cosine-32", 48_000);
 * }</pre>
 */
public final class Inspection {
    private static final double ESTIMATE_MARGIN_DB = 10;
    private static final int MOST_OPTIONS_SHOWN = 18;

    private final Bank bank;
    private final Survey survey;

    private Inspection(Bank bank, Survey survey) {
        this.bank = bank;
        this.survey = survey;
    }

    /** Measures a bank. */
    public static Inspection of(Bank bank) {
        return new Inspection(bank, Surveys.of(bank));
    }

    /**
     * Returns the {@link #warnings} of a bank that does not return its input, and none for any other. It is quick where
     * the bank is sound, so it suits a check of each bank file before use.
     */
    public static List<String> roundTripWarnings(Bank bank) {
        if (NoiseTrip.snrDb(bank) > Check.LEAST_SNR_DB + ESTIMATE_MARGIN_DB) {
            return List.of();
        }
        Inspection inspection = of(bank);
        return inspection.snrDb() >= Check.LEAST_SNR_DB ? List.of() : inspection.warnings();
    }

    /** Returns the highest level in the stopband, relative to the passband; it is negative. */
    public double stopbandDb() {
        return survey.get("stopbandDb");
    }

    /** Returns the largest difference between the unaliased response and a pure delay, as an amplitude. */
    public double distortion() {
        return survey.get("distortion");
    }

    /** Returns the largest single aliasing term, as an amplitude. */
    public double alias() {
        return survey.get("alias");
    }

    /** Returns the signal-to-noise ratio of a round trip of white noise. Float audio ends near 135 dB. */
    public double snrDb() {
        return survey.get("snrDb");
    }

    /** Returns the most that muting one band adds to a tone, relative to the tone. */
    public double spuriousDb() {
        return survey.get("spuriousDb");
    }

    /** Returns a line for each trait that may surprise the bank's user. */
    public List<String> warnings() {
        return Check.warnings(bank, survey);
    }

    /** Returns every figure as a table for people, with frequencies and times at a sample rate. */
    public String toText(double sampleRateHz) {
        StringBuilder text = new StringBuilder();
        facts(sampleRateHz)
                .forEach((label, value) ->
                        text.append(String.format("%-16s %s\n", label, value.replaceAll("\\p{C}", "?"))));
        return text.toString();
    }

    /** Returns every figure, and each band's edges at a sample rate, as one JSON object. */
    public String toJson(double sampleRateHz) {
        Gson gson = new GsonBuilder()
                .setPrettyPrinting()
                .disableHtmlEscaping()
                .serializeNulls()
                .create();
        Map<String, @Nullable Object> json = new LinkedHashMap<>();
        json.put("family", bank.family());
        json.put("bands", bank.bandCount());
        json.put("delay", bank.delaySamples());
        survey.figures()
                .forEach((key, figure) -> json.put(key, Double.isFinite(survey.get(key)) ? figure.value() : null));
        json.put("request", bank.request());
        json.put("warnings", warnings());
        json.put("sampleRateHz", sampleRateHz);
        json.put("bandEdges", bands(sampleRateHz));
        return gson.toJson(json) + "\n";
    }

    /** Writes the figures and their plots as one self-contained HTML page. */
    public void writeReport(Path file, String title, double sampleRateHz) throws IOException {
        StagedFile.writeText(file, HtmlPage.of(title, facts(sampleRateHz), warnings(), charts(sampleRateHz)));
    }

    /** Writes one such page for several banks, by their names: the figures side by side, and the plots laid over each other. */
    public static void writeComparison(Path file, Map<String, Inspection> banks, double sampleRateHz)
            throws IOException {
        Map<String, Map<String, String>> facts = new LinkedHashMap<>();
        Map<String, List<Chart>> charts = new LinkedHashMap<>();
        List<String> warnings = new ArrayList<>();
        banks.forEach((name, inspection) -> {
            facts.put(name, inspection.facts(sampleRateHz));
            charts.put(name, inspection.charts(sampleRateHz));
            inspection.warnings().forEach(warning -> warnings.add(name + ": " + warning));
        });
        StagedFile.writeText(file, HtmlPage.comparing(facts, warnings, Chart.overlaid(charts)));
    }

    private List<Chart> charts(double sampleRateHz) {
        return Stream.concat(survey.charts().stream(), PoleCharts.of(bank).stream())
                .map(chart -> chart.atRate(sampleRateHz))
                .toList();
    }

    private List<Band> bands(double sampleRateHz) {
        return bank.bands(StreamSettings.of(sampleRateHz, 1).sampleRateHz());
    }

    private Map<String, String> facts(double sampleRateHz) {
        List<Band> bands = bands(sampleRateHz);
        String atRate = " at " + Numbers.text(sampleRateHz) + " Hz";
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Family", bank.family());
        facts.put("Bands", Integer.toString(bands.size()));
        facts.put("Band edges", edges(bands) + " Hz" + atRate);
        double delayMs = 1000.0 * bank.delaySamples() / sampleRateHz;
        facts.put("Delay", bank.delaySamples() + Numbers.format(" samples (%.2f ms", delayMs) + atRate + ")");
        for (Survey.Figure figure : survey.figures().values()) {
            if (!figure.label().isEmpty()) {
                facts.put(figure.label(), figure.text());
            }
        }
        if (!bank.request().isEmpty()) {
            StringJoiner request = new StringJoiner(" ");
            bank.request().entrySet().stream()
                    .limit(MOST_OPTIONS_SHOWN)
                    .forEach(option -> request.add(option.toString()));
            if (bank.request().size() > MOST_OPTIONS_SHOWN) {
                request.add("... (`export --as structure` has every coefficient)");
            }
            facts.put("Request", request.toString());
        }
        return facts;
    }

    private static String edges(List<Band> bands) {
        List<String> edges = new ArrayList<>(List.of("0"));
        bands.forEach(band -> edges.add(Numbers.text(Math.round(10 * band.highHz()) / 10.0)));
        if (edges.size() > 9) {
            edges.subList(5, edges.size() - 2).clear();
            edges.set(4, "...");
        }
        return String.join(", ", edges);
    }
}
