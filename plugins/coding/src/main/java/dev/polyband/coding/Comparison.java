package dev.polyband.coding;

import dev.polyband.coding.internal.Tally;
import dev.polyband.coding.internal.peaq.AdvancedMeter;
import dev.polyband.coding.internal.peaq.BasicMeter;
import dev.polyband.coding.internal.peaq.Meter;
import dev.polyband.coding.internal.signal.Recording;
import dev.polyband.coding.internal.signal.Signal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far a file is from its reference. docs/coding.md defines the figures.
 *
 * <pre>{@code
 * Comparison comparison = Comparison.of(Path.of("take.wav"), Path.of("coded.wav"));
 * System.out.println(comparison.overall().nmrDb());
 * System.out.println(comparison.peaq()); // null if the reference is too short or too quiet
 * }</pre>
 *
 * @param lag by how many whole samples of the reference the test is late
 * @param frames the length of the part that both files have, which is what was scored, in samples a channel
 * @param bands the same figures for each critical band
 * @param warnings a line for each kind of damage in the files, and for each difference that limits what the figures mean
 * @param peaq the grade by PEAQ's basic version; null if it was not asked for, or a warning says why there is none
 * @param advancedPeaq the same by the advanced version
 */
public record Comparison(
        int lag,
        long frames,
        Figures overall,
        List<Figures> bands,
        List<String> warnings,
        Differences differences,
        @Nullable Peaq peaq,
        @Nullable Peaq advancedPeaq) {

    /** The figures of a range of frequencies. Decibels are at most 200. */
    public record Figures(
            double lowHz, double highHz, double snrDb, double segmentalSnrDb, double nmrDb, double disturbedShare) {
        private static Figures of(Tally tally) {
            return new Figures(
                    tally.lowHz,
                    tally.highHz,
                    tally.snrDb(),
                    tally.segmentalSnrDb(),
                    tally.nmrDb(),
                    tally.disturbedShare());
        }
    }

    /**
     * How the test differs from the reference in other ways than by its noise.
     *
     * @param delay the lag with its fraction, in samples of the reference
     * @param gainDb how much louder the test is
     * @param lines a sentence for each difference, which tells what was done about it
     */
    public record Differences(double delay, double gainDb, boolean inverted, List<String> lines) {}

    /** A departure from the usual comparison. */
    public enum Option {
        /** Removes the test's gain and the fraction of its delay. Its polarity and its whole lag are always removed. */
        MATCH,
        /** Leaves out PEAQ's advanced version, which takes most of the time. */
        NO_ADVANCED_PEAQ,
        /** Leaves out both versions of PEAQ. */
        NO_PEAQ
    }

    /** Makes one without grades, of files that differ only by their lag. */
    public Comparison(int lag, long frames, Figures overall, List<Figures> bands, List<String> warnings) {
        this(lag, frames, overall, bands, warnings, new Differences(lag, 0, false, List.of()), null, null);
    }

    /**
     * Aligns two audio or {@code .pbc} files, and compares the part that both have by the standard model and by PEAQ, in constant
     * memory. The test may have another rate, and either may be mono.
     *
     * @throws IOException also if either is empty, or the reference is silent
     */
    public static Comparison of(Path reference, Path test) throws IOException {
        return of(reference, test, MaskingModel.standard());
    }

    /** The same with a model of one's own. */
    public static Comparison of(Path reference, Path test, MaskingModel model) throws IOException {
        return of(reference, test, model, new Option[0]);
    }

    /** The same with options. */
    public static Comparison of(Path reference, Path test, MaskingModel model, Option... options) throws IOException {
        List<Option> chosen = List.of(options);
        List<String> warnings = new ArrayList<>();
        try (Recording first = Pair.open(reference, warnings);
                Recording second = Pair.open(test, warnings)) {
            Pair pair = new Pair(reference, first, test, second, chosen.contains(Option.MATCH));
            warnings.addAll(pair.warnings);
            Signal x = pair.alignment.reference();
            Signal y = pair.alignment.test(chosen.contains(Option.MATCH));
            Comparer comparer = new Comparer(x.rateHz, x.channels, model);
            comparer.run(x, y);
            double peak = Math.max(first.peak, second.peak / (chosen.contains(Option.MATCH) ? pair.alignment.gain : 1));
            Peaq basic = chosen.contains(Option.NO_PEAQ) ? null : basicGrade(x, y, peak, warnings);
            if (basic != null && pair.mishaps.hasSilence) {
                warnings.add(
                        "the test's basic grade may be far too good, since that version of PEAQ hardly counts silence");
            }
            return new Comparison(
                    Math.toIntExact(pair.alignment.lag),
                    x.frames,
                    Figures.of(comparer.overall()),
                    comparer.bands().stream().map(Figures::of).toList(),
                    List.copyOf(warnings),
                    new Differences(
                            pair.alignment.delay,
                            pair.gainDb(),
                            pair.alignment.inverted,
                            List.copyOf(pair.differences)),
                    basic,
                    basic == null || chosen.contains(Option.NO_ADVANCED_PEAQ)
                            ? null
                            : Peaq.of(AdvancedMeter::new, x, y).orElse(null));
        }
    }

    private static @Nullable Peaq basicGrade(Signal reference, Signal test, double peak, List<String> warnings)
            throws IOException {
        if (peak > Meter.LOUDEST) {
            warnings.add("there is no grade: " + Peaq.TOO_LOUD);
            return null;
        }
        if (reference.rateHz < Peaq.LOWEST_RATE_HZ) {
            warnings.add("there is no grade: PEAQ needs a rate of " + Peaq.LOWEST_RATE_HZ + " Hz or more");
            return null;
        }
        Peaq grade = Peaq.of(BasicMeter::new, reference, test).orElse(null);
        if (grade == null) {
            warnings.add("there is no grade: " + Peaq.NEEDS);
        } else if (reference.channels > 2) {
            warnings.add("PEAQ is defined for mono and stereo; its variables are the means of all " + reference.channels
                    + " channels");
        }
        return grade;
    }
}
