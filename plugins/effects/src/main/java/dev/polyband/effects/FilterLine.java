package dev.polyband.effects;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one filter as Equalizer APO and REW write it, such as {@code PK Fc 50 Hz Gain -3.0 dB Q 10}. */
final class FilterLine {
    private static final String NUMBER = "([-+]? ?[\\d.,]*\\d(?:e[-+]?\\d+)?)";
    private static final Pattern FORM = Pattern.compile("([a-z_]+1?)(?: q(?= fc))?(?: ?" + NUMBER + " ?db)?((?: .*)?)");
    private static final Pattern SETTING =
            Pattern.compile(" ?(?:fc ?([\\d.,' ]*\\d) ?(k?)(?:hz)?|gain ?" + NUMBER + "(?: ?db)?|q ?" + NUMBER
                    + "|bw oct ?" + NUMBER + "|bw/60 ?" + NUMBER + "|t60(?: target)? ?[\\d.,]+ ?ms)");

    // What Equalizer APO takes where a filter states no width.
    private static final double SHELF_SLOPE = 0.9;
    private static final double NOTCH_Q = 30;

    private final double rateHz;
    private double hz = Double.NaN;
    private double db = Double.NaN;
    private double q = Double.NaN;
    private double octaves = Double.NaN;

    private FilterLine(double rateHz) {
        this.rateHz = rateHz;
    }

    /**
     * Takes what follows {@code ON}, in lower case with single spaces.
     *
     * @return no section for a filter that leaves all of the audio alone, as one above half the rate does
     */
    static List<Biquad> parse(String text, double rateHz, Consumer<String> warn) {
        if (text.startsWith("iir ")) {
            return List.of(coefficients(text, rateHz));
        }
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new IllegalArgumentException("its type of filter is missing or unknown");
        }
        if (form.group(1).equals("none")) {
            return List.of();
        }
        FilterLine line = new FilterLine(rateHz);
        line.readSettings(form.group(3));
        if (line.hz >= rateHz / 2) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "its filter at %.0f Hz is left out, since the audio ends at %.0f Hz",
                    line.hz,
                    rateHz / 2));
            return List.of();
        }
        return List.of(line.biquad(form.group(1), form.group(2) == null ? Double.NaN : number(form.group(2)) / 12));
    }

    /** Reads a number whose decimals follow a point or a comma. */
    static double number(String text) {
        String plain = text.replace(" ", "").replace(',', '.');
        if (!plain.matches("[-+]?(\\d++\\.?\\d*+|\\.\\d++)(e[-+]?\\d{1,2})?")) {
            throw new IllegalArgumentException("'" + text + "' is not a number");
        }
        return Double.parseDouble(plain);
    }

    static double gain(String text) {
        double db = number(text);
        if (Math.abs(db) > Levels.MAX_DB) {
            throw new IllegalArgumentException("a gain must be from -120 to 120 dB, not " + text);
        }
        return db;
    }

    /**
     * REW parts thousands by the user's locale, so 1.250 and 1,250 are both 1250 Hz. But 62.500 is beyond hearing as
     * thousands, and 12.500 has decimals if the line's other numbers have theirs after a point.
     */
    private static double frequency(String text, String line) {
        Matcher grouped = Pattern.compile("([1-9]|1\\d|2[0-4])([.,])(\\d{3})((?!\\2)[.,]\\d+)?")
                .matcher(text);
        if (grouped.matches()
                && grouped.group(1).length() == 2
                && grouped.group(4) == null
                && line.replace(text, "").contains(grouped.group(2))) {
            return number(text);
        }
        return number(
                grouped.matches()
                        ? grouped.group(1) + grouped.group(3) + Objects.requireNonNullElse(grouped.group(4), "")
                        : text.replace("'", ""));
    }

    private void readSettings(String text) {
        Matcher setting = SETTING.matcher(text);
        for (int at = 0; at < text.length(); at = setting.end()) {
            if (!setting.region(at, text.length()).lookingAt()) {
                throw new IllegalArgumentException("'" + text.substring(at).strip() + "' is not a filter's setting");
            }
            if (setting.group(1) != null) {
                hz = setting.group(2).isEmpty() ? frequency(setting.group(1), text) : 1000 * number(setting.group(1));
            }
            db = setting.group(3) == null ? db : gain(setting.group(3));
            q = setting.group(4) == null ? q : number(setting.group(4));
            octaves = setting.group(5) != null
                    ? number(setting.group(5))
                    : setting.group(6) != null ? number(setting.group(6)) / 60 : octaves;
        }
        if (!(hz > 0)) {
            throw new IllegalArgumentException("a filter needs an Fc above 0 Hz");
        }
    }

    private Biquad biquad(String type, double slope) {
        double butterworth = Math.sqrt(0.5);
        return switch (type) {
            case "pk", "peq", "modal" -> Biquad.of(Biquad.Kind.PEAK, hz, gain(), width(Double.NaN), rateHz);
            case "lp", "lpq", "lp_q" -> Biquad.of(Biquad.Kind.LOW_PASS, hz, 0, width(butterworth), rateHz);
            case "hp", "hpq", "hp_q" -> Biquad.of(Biquad.Kind.HIGH_PASS, hz, 0, width(butterworth), rateHz);
            case "lp1", "hp1" -> Biquad.firstOrder(type.equals("hp1"), hz, rateHz);
            case "bp" -> Biquad.of(Biquad.Kind.BAND_PASS, hz, 0, width(butterworth), rateHz);
            case "no", "notch" -> Biquad.of(Biquad.Kind.NOTCH, hz, 0, width(NOTCH_Q), rateHz);
            case "ap" -> Biquad.of(Biquad.Kind.ALL_PASS, hz, 0, width(Double.NaN), rateHz);
            case "ls", "lsc", "lsq", "ls_q" -> shelf(Biquad.Kind.LOW_SHELF, slope, type.equals("ls"));
            case "hs", "hsc", "hsq", "hs_q" -> shelf(Biquad.Kind.HIGH_SHELF, slope, type.equals("hs"));
            default ->
                throw new IllegalArgumentException(
                        "the type " + type.toUpperCase(Locale.ROOT)
                                + " is not one of PK, PEQ, Modal, LP, LPQ, LP1, HP, HPQ, HP1, BP, NO, AP, LS, LSC, HS, HSC and IIR");
        };
    }

    private double gain() {
        if (Double.isNaN(db)) {
            throw new IllegalArgumentException("this filter needs a Gain");
        }
        return db;
    }

    private double width(double usual) {
        double omega = 2 * Math.PI * hz / rateHz;
        double found = !Double.isNaN(q)
                ? q
                : Double.isNaN(octaves) ? usual : 0.5 / Math.sinh(Math.log(2) / 2 * octaves * omega / Math.sin(omega));
        if (!(found > 0 && found < 1e6)) {
            throw new IllegalArgumentException("this filter needs a Q or a bandwidth above 0");
        }
        return found;
    }

    /**
     * Fc is the middle of the slope, but for LS and HS with a slope in dB, where it is the corner. Where those have a Q, it
     * is the middle too: that is what AutoEq and REW mean by it.
     */
    private Biquad shelf(Biquad.Kind kind, double slope, boolean hasCorner) {
        if (!Double.isNaN(q)) {
            return Biquad.of(kind, hz, gain(), width(q), rateHz);
        }
        double steepness = Double.isNaN(slope) ? SHELF_SLOPE : slope;
        double a = Math.pow(10, gain() / 40);
        q = 1 / Math.sqrt((a + 1 / a) * (1 / steepness - 1) + 2);
        double apart = hasCorner && !Double.isNaN(slope) ? Math.pow(10, Math.abs(db) / 80 / steepness) : 1;
        double middle = kind == Biquad.Kind.LOW_SHELF ? hz * apart : hz / apart;
        if (!(steepness > 0 && q > 0 && middle < rateHz / 2)) {
            throw new IllegalArgumentException("no shelf has this slope with this gain and frequency");
        }
        return Biquad.of(kind, middle, db, q, rateHz);
    }

    private static Biquad coefficients(String text, double rateHz) {
        Matcher form = Pattern.compile("iir order ([12]) coefficients (.*)").matcher(text);
        int count = form.matches() ? Integer.parseInt(form.group(1)) + 1 : 0;
        double[] c = count == 0
                ? new double[1]
                : Pattern.compile(" ")
                        .splitAsStream(form.group(2))
                        .mapToDouble(FilterLine::number)
                        .toArray();
        if (c.length != 2 * count) {
            throw new IllegalArgumentException("an IIR filter must have the order 1 with 4 coefficients, or 2 with 6");
        }
        double a1 = c[count + 1] / c[count];
        double a2 = count == 3 ? c[5] / c[3] : 0;
        if (!(Math.abs(a2) < 1 && Math.abs(a1) < 1 + a2)) {
            throw new IllegalArgumentException("this IIR filter is not stable");
        }
        double angle = Math.acos(-a1 / (1 + a2));
        double poleQ = Math.sin(angle) / 2 * (1 + a2) / (1 - a2);
        return new Biquad(
                c[0],
                c[1],
                count == 3 ? c[2] : 0,
                c[count],
                c[count + 1],
                a2 * c[count],
                angle / (2 * Math.PI) * rateHz,
                poleQ);
    }
}
