package dev.polyband.design.internal.report;

import dev.polyband.design.internal.Vectors;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The figures that were measured of one bank, under their names in JSON, and its plots. */
public final class Survey {
    /**
     * A measured value.
     *
     * @param label its name for people; empty if it is for JSON alone
     * @param text the value for people, with its unit
     */
    public record Figure(String label, Number value, String text) {}

    private final Map<String, Figure> figures = new LinkedHashMap<>();
    private Supplier<List<Chart>> charts = List::of;

    /** Adds a count, or replaces the figure of that name. */
    public Survey count(String key, String label, long value, String text) {
        figures.put(key, new Figure(label, value, text));
        return this;
    }

    public Survey add(String key, String label, double value, String format) {
        figures.put(key, new Figure(label, value, Numbers.format(format, value)));
        return this;
    }

    public Survey amplitude(String key, String label, double value) {
        figures.put(key, new Figure(label, value, Numbers.amplitude(value)));
        return this;
    }

    /** Adds the figures of the bands, which every family has. The two without dB are amplitudes. */
    public Survey bands(double stopbandPeak, double overshootDb, double spurious) {
        return add("stopbandDb", "Stopband", Vectors.db(stopbandPeak), "%.1f dB")
                .amplitude("stopbandPeak", "", stopbandPeak)
                .add("overshootDb", "Overshoot", overshootDb, "%.2f dB")
                .add("spuriousDb", "Spurious", Vectors.db(spurious), "%.1f dB at worst, with one band muted");
    }

    /** Adds those of the round trip. */
    public Survey roundTrip(double distortion, double alias, double snrDb) {
        return amplitude("distortion", "Distortion", distortion)
                .amplitude("alias", "Aliasing", alias)
                .add("snrDb", "Round trip", snrDb, "%.1f dB SNR on white noise, in double");
    }

    /** Sets how the plots are computed, which few callers need. */
    public Survey plotted(Supplier<List<Chart>> how) {
        charts = how;
        return this;
    }

    /** Returns the figures, in the order of display. */
    public Map<String, Figure> figures() {
        return figures;
    }

    /** Returns a figure; NaN, which is past no limit, if the family does not have it. */
    public double get(String key) {
        Figure figure = figures.get(key);
        return figure == null ? Double.NaN : figure.value().doubleValue();
    }

    /** Returns the higher of the analysis filters' stopband and, where they have their own, the synthesis filters'. */
    public double weakerStopbandDb() {
        return get("synthesisStopbandDb") > get("stopbandDb") ? get("synthesisStopbandDb") : get("stopbandDb");
    }

    public List<Chart> charts() {
        return charts.get();
    }
}
