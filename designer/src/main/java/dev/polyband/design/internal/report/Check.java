package dev.polyband.design.internal.report;

import dev.polyband.Bank;
import dev.polyband.design.internal.Vectors;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.reports.internal.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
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

    /** Tells whether a bank has one prototype, with linear phase. Only a lack of that makes a tilt a fault. */
    public static boolean isSymmetric(ModulatedBank bank) {
        double[] taps = bank.prototype();
        double[] mirrored = Polynomials.reverse(Arrays.copyOf(taps, bank.delaySamples() + 1));
        return !bank.hasTwoPrototypes() && Vectors.distance(taps, mirrored) <= 1e-9 * Vectors.maxAbs(taps);
    }

    /** Returns a line for each trait that may surprise the bank's user, with the option that helps. */
    public static List<String> warnings(Bank bank, Survey survey) {
        Asked asked = new Asked(bank);
        Remedies remedies = new Remedies(bank);
        List<String> warnings = new ArrayList<>();
        if (!(survey.get("snrDb") >= LEAST_SNR_DB)) {
            warnings.add(roundTripFault(survey) + remedies.roundTrip());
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
        if (survey.get("overshootDb")
                > Math.max(MOST_SWELL_DB, asked.overshootDb().orElse(0)) + MARGIN_DB) {
            warnings.add(Numbers.format(
                            "bands overshoot, and peak %.1f dB above their centre gain", survey.get("overshootDb"))
                    + remedies.overshoot());
        }
        if (!(bank instanceof ModulatedBank modulated && isSymmetric(modulated))
                && survey.get("tiltDb")
                        > Math.max(MOST_SWELL_DB, asked.limit("max-tilt").orElse(0))) {
            warnings.add(Numbers.format("the lowest and highest bands tilt by %.1f dB", survey.get("tiltDb"))
                    + remedies.tilt());
        }
        if (survey.get("layoutMisfit") > MOST_MISFIT) {
            warnings.add(Numbers.format(
                            "the layout misses its scale: a band's width is off by a factor of %.1f",
                            survey.get("layoutMisfit"))
                    + remedies.layout());
        }
        return warnings;
    }

    private static String roundTripFault(Survey survey) {
        String poor = Numbers.format("this bank returns audio at only %.1f dB SNR", survey.get("snrDb"));
        if (Math.abs(survey.get("gain") - 1) > Math.max(1e-3, survey.get("magnitudeRipple"))) {
            return poor + ", and with a gain of " + Numbers.format("%.4g", survey.get("gain"));
        }
        return survey.get("magnitudeRipple") < 1e-3 && survey.get("alias") < 1e-3
                ? "this bank keeps every magnitude, but its delay changes with frequency, so it does not return the waveform"
                : poor;
    }
}
