package dev.polyband.design.internal.report;

import dev.polyband.Bank;
import dev.polyband.reports.internal.Numbers;
import java.util.ArrayList;
import java.util.List;

/** The one judgement of every family's figures. What the request itself allowed is no surprise, and gets no warning. */
public final class Check {
    /** A round trip below this gets a warning. */
    public static final double LEAST_SNR_DB = 60;

    private static final double LEAST_ATTENUATION_DB = 40;
    private static final double MOST_SWELL_DB = 1;
    private static final double MOST_MISFIT = 2;

    /** Covers the difference between the designer's grid of frequencies and the survey's. */
    private static final double MARGIN_DB = 0.02;

    private Check() {}

    /** Returns a line for each trait that may surprise the bank's user, with the option that helps. */
    public static List<String> warnings(Bank bank, Survey survey) {
        Asked asked = new Asked(bank);
        Remedies remedies = new Remedies(bank);
        List<String> warnings = new ArrayList<>();
        if (!(survey.snrDb() >= LEAST_SNR_DB)) {
            String fault = survey.keepsMagnitudes()
                    ? "this bank keeps every magnitude, but its delay changes with frequency, so it does not return the waveform"
                    : Numbers.format("this bank returns audio at only %.1f dB SNR", survey.snrDb());
            warnings.add(fault + remedies.roundTrip());
        }
        if (asked.isByName()) {
            return warnings;
        }
        if (survey.weakerStopbandDb() > asked.stopbandDb().orElse(-LEAST_ATTENUATION_DB) + MARGIN_DB) {
            String wanted = asked.stopbandDb().isPresent()
                    ? Numbers.format(
                            ", where %.1f dB was asked for", -asked.stopbandDb().getAsDouble())
                    : "";
            warnings.add(Numbers.format("the stopband is only %.1f dB down", Math.max(0, -survey.weakerStopbandDb()))
                    + wanted
                    + remedies.stopband());
        }
        if (survey.overshootDb() > Math.max(MOST_SWELL_DB, asked.overshootDb().orElse(0)) + MARGIN_DB) {
            warnings.add(
                    Numbers.format("bands overshoot, and peak %.1f dB above their centre gain", survey.overshootDb())
                            + remedies.overshoot());
        }
        if (survey.tiltDb() > Math.max(MOST_SWELL_DB, asked.limit("max-tilt").orElse(0))) {
            warnings.add(
                    Numbers.format("the lowest and highest bands tilt by %.1f dB", survey.tiltDb()) + remedies.tilt());
        }
        if (survey.layoutMisfit() > MOST_MISFIT) {
            warnings.add(Numbers.format(
                            "the layout misses its scale: a band's width is off by a factor of %.1f",
                            survey.layoutMisfit())
                    + remedies.layout());
        }
        return warnings;
    }
}
