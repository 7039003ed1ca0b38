package dev.polyband.effects.internal.eqfiles;

import dev.polyband.effects.internal.common.Levels;
import dev.polyband.effects.internal.curves.Biquad;
import dev.polyband.effects.internal.curves.Curve;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one filter as Equalizer APO and REW write it, such as {@code PK Fc 50 Hz Gain -3.0 dB Q 10}. */
final class FilterLine {
    private static final String NUMBER = "[-+]? ?[\\d.,]*\\d(?:e[-+]?\\d+)?";
    private static final Pattern FORM =
            Pattern.compile("(all pass|[a-z_-]++1?(?: q(?= fc))?)(?: ?(" + NUMBER + ") ?db)?((?: .*)?)");

    /** Some versions of REW write "100H z". The DSP1124P's own steps may repeat the frequency in brackets. */
    private static final Pattern SETTING =
            Pattern.compile(" ?(?:fc ?(?<hz>[\\d.,' ]*\\d) ?(?<kilo>k?)(?:h ?z(?: \\([-+\\d., k]++\\))?)?"
                    + "|gain ?(?<db>" + NUMBER + ")(?: ?db)?|(?<unit>q|bw oct|bw/60) ?(?<width>" + NUMBER + ")"
                    + "|t60(?: target)? ?[\\d.,]+ ?ms)");

    /** REW's equalisers, and other programs, whose peaks are Fc/Q wide between the points of half their gain. */
    private static final Pattern USUAL_Q = Pattern.compile(
            "^$|generic|extended|configurable|parametric|apo\\b|camilla|minidsp|tmreq|fbq2496|dsp1124|^ada\\b|n-band|audiotec");

    // What Equalizer APO takes where a filter states no width.
    private static final double SHELF_SLOPE = 0.9;
    private static final double NOTCH_Q = 30;
    private static final double BUTTERWORTH_Q = Math.sqrt(0.5);

    /** The rate at which REW and AutoEq usually work. */
    private static final double MAKERS_RATE_HZ = 48_000;

    /**
     * What tells which program wrote a line.
     *
     * @param model the equaliser that REW names, or nothing
     * @param numbered AutoEq and REW number their filters, and Equalizer APO's editor does not
     */
    record Maker(String model, boolean numbered) {
        boolean isDcx() {
            return model.contains("dcx2496");
        }
    }

    private final Maker maker;
    private final String type;

    /** A shelf's steepness, where 1 is 12 dB an octave. */
    private final double slope;

    private double hz = Double.NaN;
    private double db = Double.NaN;
    private double width = Double.NaN;
    private String unit = "";

    private FilterLine(Maker maker, String type, double slope) {
        this.maker = maker;
        this.type = type;
        this.slope = slope;
    }

    /** Takes what follows {@code ON}, in lower case with single spaces, and returns what it does to a curve. */
    static UnaryOperator<Curve> parse(String text, Maker maker, EqNumbers numbers, double rateHz) {
        if (text.startsWith("iir ")) {
            Biquad given = coefficients(text, rateHz);
            return curve -> curve.plus(given);
        }
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new IllegalArgumentException("its type of filter is missing or unknown");
        }
        if (form.group(1).equals("none")) {
            return curve -> curve;
        }
        FilterLine line = new FilterLine(
                maker,
                form.group(1).replaceAll("[ _]", ""),
                form.group(2) == null ? Double.NaN : EqNumbers.number(form.group(2)) / 12);
        Biquad.Kind kind = line.kind();
        line.readSettings(form.group(3), numbers);
        if (kind == Biquad.Kind.PEAK && line.db == 0) { // An unused slot, whose other settings may all be 0 too.
            return curve -> curve;
        }
        line.require(line.hz > 0, "needs an Fc above 0 Hz");
        return line.change(kind, rateHz);
    }

    private Biquad.Kind kind() {
        return switch (type) {
            case "pk", "peq", "pa", "modal" -> Biquad.Kind.PEAK;
            case "bp" -> maker.isDcx() ? Biquad.Kind.PEAK : Biquad.Kind.BAND_PASS;
            case "lp", "lpq", "lp1" -> Biquad.Kind.LOW_PASS;
            case "hp", "hpq", "hp1" -> Biquad.Kind.HIGH_PASS;
            case "no", "notch", "notchq" -> Biquad.Kind.NOTCH;
            case "ap", "allpass" -> Biquad.Kind.ALL_PASS;
            case "ls", "lsc", "lsq" -> Biquad.Kind.LOW_SHELF;
            case "hs", "hsc", "hsq" -> Biquad.Kind.HIGH_SHELF;
            default ->
                throw new IllegalArgumentException("the type " + type.toUpperCase(Locale.ROOT)
                        + " is not one of PK, PEQ, Modal, LP, LPQ, LP1, HP, HPQ, HP1, BP, NO, AP, LS, LSC, HS,"
                        + " HSC and IIR");
        };
    }

    private void readSettings(String text, EqNumbers numbers) {
        Matcher setting = SETTING.matcher(text);
        for (int at = 0; at < text.length(); at = setting.end()) {
            if (!setting.region(at, text.length()).lookingAt()) {
                throw new IllegalArgumentException("'" + text.substring(at).strip() + "' is not a filter's setting");
            }
            String fc = setting.group("hz");
            if (fc != null) {
                boolean inHz = setting.group("kilo").isEmpty() && !fc.matches("[0.,]+");
                hz = once(hz, inHz ? numbers.hz(fc) : 1000 * EqNumbers.number(fc), "Fc");
            } else if (setting.group("db") != null) {
                db = once(db, EqNumbers.gain(setting.group("db")), "Gain");
            } else if (setting.group("unit") != null) {
                width = once(width, EqNumbers.number(setting.group("width")), "Q or bandwidth");
                unit = setting.group("unit");
            }
        }
    }

    private double once(double earlier, double value, String name) {
        require(Double.isNaN(earlier), "takes only one " + name);
        return value;
    }

    private void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException("this " + type.toUpperCase(Locale.ROOT) + " filter " + otherwise);
        }
    }

    /**
     * No biquad lies above half the audio's rate, yet its flank reaches below. There the audio gets the gain that the filter
     * has at a rate that holds it.
     */
    private UnaryOperator<Curve> change(Biquad.Kind kind, double rateHz) {
        boolean shelf = kind == Biquad.Kind.LOW_SHELF || kind == Biquad.Kind.HIGH_SHELF;
        if (shelf || kind == Biquad.Kind.PEAK) {
            require(!Double.isNaN(db), "needs a Gain");
        } else {
            require(Double.isNaN(db) || db == 0, "takes no Gain; remove it, or write PK for a peak");
        }
        require(shelf || Double.isNaN(slope) || (slope == 1 && type.matches("[lh]p")), "takes no such slope");
        double middle = shelf ? shelfMiddle(kind) : hz;
        if (middle < rateHz / 2) {
            Biquad biquad = biquad(kind, middle, rateHz);
            return curve -> curve.plus(biquad);
        }
        require(kind != Biquad.Kind.ALL_PASS, "lies above half the audio's rate");
        double higherHz = MAKERS_RATE_HZ;
        while (middle >= higherHz / 2) {
            higherHz *= 2;
        }
        Curve whole = Curve.level(0, higherHz).plus(biquad(kind, middle, higherHz));
        NavigableMap<Double, Double> flank = new TreeMap<>();
        DoubleUnaryOperator gain = at -> Math.max(-Levels.MAX_DB, whole.db(at));
        flank.put(1.0, gain.applyAsDouble(1));
        sample(gain, 1, rateHz / 2, flank);
        return curve -> curve.plus(flank);
    }

    /** Adds points above {@code from}, until straight lines between them are true to 0.01 dB. */
    private static void sample(DoubleUnaryOperator db, double from, double to, NavigableMap<Double, Double> points) {
        double middle = Math.sqrt(from * to);
        double miss = db.applyAsDouble(middle) - (db.applyAsDouble(from) + db.applyAsDouble(to)) / 2;
        if (to > 2 * from || (Math.abs(miss) > 0.01 && to > 1.001 * from)) {
            sample(db, from, middle, points);
            sample(db, middle, to, points);
        } else {
            points.put(to, db.applyAsDouble(to));
        }
    }

    private Biquad biquad(Biquad.Kind kind, double middleHz, double rateHz) {
        if (type.endsWith("1")) {
            require(unit.isEmpty(), "takes no Q or bandwidth");
            return Biquad.firstOrder(kind == Biquad.Kind.HIGH_PASS, hz, rateHz);
        }
        double q =
                switch (kind) {
                    case PEAK -> unit.equals("q") ? peakQ() : q(Double.NaN, rateHz);
                    case LOW_SHELF, HIGH_SHELF -> shelfQ();
                    case NOTCH -> q(NOTCH_Q, rateHz);
                    case ALL_PASS -> q(Double.NaN, rateHz);
                    case LOW_PASS, HIGH_PASS, BAND_PASS -> q(BUTTERWORTH_Q, rateHz);
                };
        require(q > 0 && q < 1e6, "needs a Q or a bandwidth above 0");
        return Biquad.of(kind, middleHz, Double.isNaN(db) ? 0 : db, q, rateHz);
    }

    /** REW's help gives the DSP1124P's bandwidth as {@code Fc * (BW/60) * sqrt(2)}. */
    private double q(double usual, double rateHz) {
        double omega = 2 * Math.PI * hz / rateHz;
        return switch (unit) {
            case "q" -> width;
            case "bw oct" -> 0.5 / Math.sinh(Math.log(2) / 2 * width * omega / Math.sin(omega));
            case "bw/60" -> 60 / width / Math.sqrt(2);
            default -> usual;
        };
    }

    /** A peak of the DCX2496 is wider by the root of its gain, for a cut as for a boost. */
    private double peakQ() {
        require(
                maker.isDcx() || USUAL_Q.matcher(maker.model()).find(),
                "is for the equaliser '" + maker.model()
                        + "', which may define Q in its own way; export it for REW's Generic equaliser");
        return maker.isDcx() ? width / Math.pow(10, Math.abs(db) / 40) : width;
    }

    private double shelfQ() {
        require(unit.isEmpty() || (unit.equals("q") && Double.isNaN(slope)), "takes either a slope or a Q");
        double steepness = Double.isNaN(slope) ? SHELF_SLOPE : slope;
        double q = unit.isEmpty() ? 1 / Math.sqrt(shelfSpan() * (1 / steepness - 1) + 2) : width;
        require(steepness > 0 && q > 0, "cannot have this slope or Q with this gain");
        return q;
    }

    /** Returns the cookbook's {@code A + 1/A}. */
    private double shelfSpan() {
        return Math.pow(10, db / 40) + Math.pow(10, -db / 40);
    }

    /**
     * Fc is the middle of the slope, but for LS and HS with a slope in dB, where it is the corner. With a Q, Equalizer APO's
     * editor means the corner too, and AutoEq and REW the middle.
     */
    private double shelfMiddle(Biquad.Kind kind) {
        double q = shelfQ();
        boolean corner = type.length() == 2 && (unit.isEmpty() ? !Double.isNaN(slope) : !maker.numbered());
        double apart = corner ? Math.pow(10, Math.abs(db) / 80 * ((1 / (q * q) - 2) / shelfSpan() + 1)) : 1;
        require(apart < 1e4, "cannot have this slope or Q with this gain");
        return kind == Biquad.Kind.LOW_SHELF ? hz * apart : hz / apart;
    }

    private static Biquad coefficients(String text, double rateHz) {
        Matcher form = Pattern.compile("iir order ([12]) coefficients (.*)").matcher(text);
        int count = form.matches() ? Integer.parseInt(form.group(1)) + 1 : 0;
        double[] c = count == 0
                ? new double[1]
                : Pattern.compile(" ")
                        .splitAsStream(form.group(2))
                        .mapToDouble(EqNumbers::number)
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
