package dev.polyband.design.internal.report;

import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import java.util.List;

/** One family's measurement of one bank. Every family gives the same core figures, and may add its own. */
public interface Survey {
    /** A round trip below this gets a warning. */
    double LEAST_SNR_DB = 60;

    /**
     * A measured value.
     *
     * @param key its name in JSON
     * @param label its name for people; empty if it is for JSON alone
     * @param text the value for people, with its unit
     */
    record Figure(String key, String label, Number value, String text) {
        public static Figure of(String key, String label, double value, String format) {
            return new Figure(key, label, value, Numbers.format(format, value));
        }

        public static Figure amplitude(String key, String label, double value) {
            return new Figure(key, label, value, Numbers.amplitude(value));
        }
    }

    double stopbandDb();

    double distortion();

    double alias();

    double snrDb();

    double spuriousDb();

    /** Returns all the figures, in the order of display. */
    List<Figure> figures();

    /** Returns a line for each trait that may surprise the bank's user. */
    List<String> warnings();

    /** Computes the plots. */
    List<Chart> charts();
}
