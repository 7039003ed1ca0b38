package dev.polyband.coding;

import dev.polyband.coding.internal.Tally;
import dev.polyband.coding.internal.peaq.AdvancedMeter;
import dev.polyband.coding.internal.peaq.BasicMeter;
import dev.polyband.coding.internal.peaq.Meter;
import dev.polyband.coding.internal.signal.ScratchAudio;
import dev.polyband.coding.internal.signal.Signal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * How far a file is from its reference. docs/coding.md defines the figures.
 *
 * <pre>{@code
 * Comparison comparison = Comparison.of(Path.of("take.wav"), Path.of("coded.wav"));
 * System.out.println(comparison.overall().nmrDb());
 * System.out.println(comparison.peaq()); // null if a warning says why there is no grade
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
        /** Removes the test's gain and the fraction of its delay. Its polarity and its whole lag are always removed, and so is
         * a fixed gain of up to 1 dB in a file of a lossy format. */
        MATCH,
        /** Leaves out PEAQ's advanced version, which takes most of the time. */
        NO_ADVANCED_PEAQ,
        /** Leaves out both versions of PEAQ. */
        NO_PEAQ
    }

    /**
     * Aligns two audio or {@code .pbc} files, and compares the part that both have by the standard model and by PEAQ, in constant
     * memory. The test may have another rate, and either may be mono.
     *
     * @throws IOException also if either is empty, or the reference is silent
     */
    public static Comparison of(Path reference, Path test, Option... options) throws IOException {
        List<Option> chosen = List.of(options);
        List<String> warnings = new ArrayList<>();
        try (ScratchAudio first = Pair.open(reference, warnings);
                ScratchAudio second = Pair.open(test, warnings)) {
            Pair.Levelling levelling =
                    chosen.contains(Option.MATCH) ? Pair.Levelling.MATCHED : Pair.Levelling.usualFor(test);
            return of(new Pair(reference, first, test, second, levelling), chosen, warnings);
        }
    }

    static Comparison of(Pair pair, List<Option> options, List<String> earlier) throws IOException {
        List<String> warnings = new ArrayList<>(earlier);
        warnings.addAll(pair.warnings);
        Signal x = pair.alignment.reference();
        Comparer comparer = new Comparer(x.rateHz, x.channels);
        comparer.run(x, pair.test());
        boolean graded = !options.contains(Option.NO_PEAQ) && suitsPeaq(pair, warnings);
        Peaq basic = graded ? grade("basic", BasicMeter::new, pair, warnings) : null;
        Peaq advanced = graded && !options.contains(Option.NO_ADVANCED_PEAQ)
                ? grade("advanced", AdvancedMeter::new, pair, warnings)
                : null;
        if (x.channels > 2 && (basic != null || advanced != null)) {
            warnings.add("PEAQ is defined for mono and stereo; its variables are the means of all " + x.channels
                    + " channels");
        }
        return new Comparison(
                Math.toIntExact(pair.alignment.lag),
                x.frames,
                Figures.of(comparer.overall()),
                comparer.bands().stream().map(Figures::of).toList(),
                warnings.stream().distinct().toList(),
                new Differences(
                        pair.alignment.delay, pair.gainDb(), pair.alignment.inverted, List.copyOf(pair.differences)),
                basic,
                advanced);
    }

    private static boolean suitsPeaq(Pair pair, List<String> warnings) {
        if (pair.peak > Meter.LOUDEST) {
            warnings.add("there is no grade: " + Peaq.TOO_LOUD);
            return false;
        }
        if (pair.alignment.reference().rateHz < Peaq.LOWEST_RATE_HZ) {
            warnings.add("there is no grade: PEAQ needs a rate of " + Peaq.LOWEST_RATE_HZ + " Hz or more");
            return false;
        }
        return true;
    }

    private static @Nullable Peaq grade(String name, IntFunction<Meter> version, Pair pair, List<String> warnings)
            throws IOException {
        try {
            return Peaq.of(version, pair.alignment.reference(), pair.test(), pair.mishaps.hasSilence, warnings::add);
        } catch (Peaq.NoGrade e) {
            warnings.add(
                    Peaq.NEEDS.equals(e.getMessage())
                            ? "there is no grade: " + Peaq.NEEDS
                            : e.getMessage() + "; there is no grade by the " + name + " version");
            return null;
        }
    }
}
