package dev.polyband.design.internal.report;

import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import java.util.List;

/** One family's measurement of one bank. Every family gives the same core figures, and may add its own. */
public interface Survey {
    String SYNTHESIS_STOPBAND = "synthesisStopbandDb";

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

    /** Returns the higher of the analysis filters' stopband and, where they have their own, the synthesis filters'. */
    default double weakerStopbandDb() {
        return figures().stream()
                .filter(figure -> figure.key().equals(SYNTHESIS_STOPBAND))
                .mapToDouble(figure -> figure.value().doubleValue())
                .reduce(stopbandDb(), Math::max);
    }

    double distortion();

    double alias();

    double snrDb();

    double spuriousDb();

    /** Returns all the figures, in the order of display. */
    List<Figure> figures();

    /** Returns how far a band rises above its nominal gain. */
    double overshootDb();

    /** Returns how far a lack of symmetry takes the outer bands from their nominal gain, at 0 and at π. */
    default double tiltDb() {
        return 0;
    }

    /** Tells whether the round trip is right in all but its phase. */
    default boolean keepsMagnitudes() {
        return false;
    }

    /** Returns the largest factor by which a band is wider or narrower than a step of the scale that it is to follow. */
    default double layoutMisfit() {
        return 1;
    }

    /** Computes the plots. */
    List<Chart> charts();
}
