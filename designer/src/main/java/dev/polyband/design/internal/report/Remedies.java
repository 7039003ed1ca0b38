package dev.polyband.design.internal.report;

import dev.polyband.Bank;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.nonuniform.NonuniformBank;
import dev.polyband.tree.TreeBank;

/** What helps against each fault, in the options of a bank's own family. Each text ends a sentence, or is empty. */
final class Remedies {
    private static final int FEW_BANDS = 8;

    private final Bank bank;
    private final Asked asked;

    Remedies(Bank bank) {
        this.bank = bank;
        asked = new Asked(bank);
    }

    private boolean isModulated() {
        return bank instanceof ModulatedBank || bank instanceof MdftBank;
    }

    /** An imported or edited bank has no options to change. */
    private String ifDesigned(String remedy) {
        return asked.isDesigned() ? "; " + remedy : "";
    }

    String roundTrip() {
        if (bank instanceof NonuniformBank) {
            return ifDesigned("a greater --length raises it");
        }
        if (isModulated() && asked.has("delay") && asked.stopbandDb().isPresent() && asked.is("method", "optimal")) {
            return "; a longer --delay or less --attenuation raises it";
        }
        if (isModulated()) {
            return ifDesigned(
                    asked.is("method", "eigenfilter")
                            ? "--method optimal raises it"
                            : asked.is("method", "nguyen")
                                    ? "--max-alias 1e-4 raises it"
                                    : "--max-distortion 3e-4 --max-alias 1e-4 raises it, at a cost in stopband");
        }
        if (asked.is("type", "allpass")) {
            return "; --type allpass-equalized or allpass-perfect does";
        }
        if (asked.is("type", "allpass-perfect") || asked.is("type", "allpass-equalized")) {
            return asked.has("max-distortion") ? "; a lower --max-distortion helps" : "; a longer --delay helps";
        }
        return ifDesigned("a lower --max-distortion raises it at a cost in stopband, and --type orthogonal is exact");
    }

    String stopband() {
        if (asked.has("bits")) {
            // A limit on the stopband was met before the rounding.
            return asked.stopbandDb().isPresent()
                    ? "; more --bits lower it"
                    : "; more --bits or a greater --length lower it";
        }
        if (bank instanceof TreeBank) {
            return "; --type orthogonal --attenuation DB, with no --from, --length, --edge or --transition, makes each level as sharp as it must be";
        }
        if (isModulated()) {
            return ifDesigned(modulatedStopband(bank instanceof MdftBank mdft ? mdft.cosine() : (ModulatedBank) bank));
        }
        if (bank instanceof NonuniformBank) {
            return ifDesigned("--attenuation finds the --length that it takes");
        }
        boolean rippled = asked.is("type", "biorthogonal") || asked.is("type", "rational");
        String size = asked.has("delay")
                ? "a longer --delay"
                : asked.is("length", "512") ? "--type allpass-perfect" : "a greater --length";
        return ifDesigned(size + (rippled ? ", a looser --max-ripple" : "") + " or a higher --edge lowers it");
    }

    private String modulatedStopband(ModulatedBank cosine) {
        int bands = cosine.bandCount();
        int length = cosine.prototype().length;
        if (asked.has("perfect")
                && cosine.decimation() == bands
                && (bands % 2 != 0 || cosine.delaySamples() % 2 == 0)
                && length > 4 * bands) {
            return "exactness costs much with " + (bands % 2 != 0 ? "an odd band count" : "an even delay")
                    + ", and --max-distortion 1e-5 --max-alias 1e-5 in place of --perfect costs less";
        }
        if (cosine.hasTwoPrototypes() && !asked.has("delay")) {
            return "more taps in the shorter of --length and --synthesis-length lower it";
        }
        if (cosine.delaySamples() < length - 1) {
            return "a longer --delay lowers it";
        }
        return "a greater --length lowers it"
                + (length == 2 * bands ? ", and at this length --window kbd leaks least into distant bands" : "");
    }

    String overshoot() {
        if (isModulated()) {
            return ifDesigned(shapeLimit("--max-overshoot"));
        }
        if (bank instanceof NonuniformBank) {
            return ifDesigned(
                    asked.has("scale") && asked.is("method", "linear-phase")
                            ? "--method eigenfilter avoids it"
                            : "a greater --length lessens it");
        }
        return ifDesigned(
                asked.is("type", "lifting")
                        ? "--type biorthogonal or rational limits it"
                        : "a lower --max-ripple lessens it");
    }

    String tilt() {
        return ifDesigned(shapeLimit("--max-tilt"));
    }

    private String shapeLimit(String option) {
        return asked.has("synthesis-length")
                ? "one prototype, without --synthesis-length, lessens it"
                : (asked.has("delay") ? "a longer --delay lessens it, and so does " + option : option + " lessens it")
                        + ", at a cost in stopband or round trip";
    }

    String layout() {
        // No band is wider than half of the spectrum.
        if (bank.bands(1).get(bank.bandCount() - 1).decimation() == 2 && bank.bandCount() < FEW_BANDS) {
            return "; more --bands fit better";
        }
        return "; fewer --bands" + (asked.is("scale", "third-octave") ? "" : " or a lower --rate") + " fit better";
    }
}
