package dev.polyband.effects.internal.eqfiles;

import dev.polyband.Decimals;
import dev.polyband.effects.internal.common.Levels;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the numbers of an equaliser file, whose decimals follow a point or a comma. REW also parts the thousands of a
 * frequency by the user's locale, so 12.500 Hz has two meanings. A mark has one of them throughout a file.
 */
final class EqNumbers {
    private static final int HIGHEST_KHZ = 24;
    private static final int LOWEST_HZ = 10;

    private static final Pattern DOUBTFUL = Pattern.compile("([1-9]\\d{0,2})([.,])\\d{3}");
    private static final Pattern DOUBTFUL_FREQUENCY =
            Pattern.compile("(?:fc ?|graphiceq ?:? ?|; ?|(?:true|false) \\S++ \\S++ )" + DOUBTFUL + "(?![\\d.,e]| ?k)");
    private static final Pattern GROUPED = Pattern.compile("(\\d{1,3})([.,' ])(\\d{3}(?:(?!\\2)[.,]\\d++)?)");
    private static final Pattern FIXED_DECIMALS = Pattern.compile("\\d{4}[.,]\\d{3}\\b|[.,]\\d{3} ?db");
    private static final Pattern POINT = Pattern.compile("\\d\\.\\d");
    private static final Pattern COMMA = Pattern.compile("\\d,\\d");

    private enum Meaning {
        DECIMALS,
        THOUSANDS,
        UNKNOWN
    }

    private final Meaning point;
    private final Meaning comma;

    /** Takes those lines of a file that hold frequencies. */
    EqNumbers(List<String> lines) {
        List<String> doubtful =
                lines.stream().filter(DOUBTFUL_FREQUENCY.asPredicate()).toList();
        // A line that was added by hand may have other marks, so the doubtful lines' own numbers count first.
        List<String> own = withoutDoubts(doubtful);
        List<String> others = doubtful.isEmpty() || has(own, POINT) || has(own, COMMA) ? own : withoutDoubts(lines);
        boolean fixed = !doubtful.isEmpty() && has(lines, FIXED_DECIMALS);
        point = meaning(wholes(".", doubtful), has(others, POINT), has(others, COMMA), fixed);
        comma = meaning(wholes(",", doubtful), has(others, COMMA), has(others, POINT), fixed);
    }

    private static List<String> withoutDoubts(List<String> lines) {
        return lines.stream()
                .map(line -> DOUBTFUL_FREQUENCY.matcher(line).replaceAll(" "))
                .toList();
    }

    private static boolean has(List<String> lines, Pattern mark) {
        return lines.stream().anyMatch(mark.asPredicate());
    }

    /** Returns what stands before a mark in the doubtful frequencies. */
    private static List<Integer> wholes(String mark, List<String> doubtful) {
        return doubtful.stream()
                .flatMap(line -> DOUBTFUL_FREQUENCY.matcher(line).results())
                .filter(found -> found.group(2).equals(mark))
                .map(found -> Integer.valueOf(found.group(1)))
                .toList();
    }

    /**
     * A reading that lies outside of hearing is the stronger sign, and the mark of other numbers the weaker one.
     *
     * @param fixed whether the file's writer gives every number three decimals
     */
    private static Meaning meaning(List<Integer> wholes, boolean sameMark, boolean otherMark, boolean fixed) {
        boolean high = wholes.stream().anyMatch(whole -> whole > HIGHEST_KHZ);
        if (wholes.stream().anyMatch(whole -> whole < LOWEST_HZ)) {
            return high || (fixed && sameMark) ? Meaning.UNKNOWN : Meaning.THOUSANDS;
        }
        return (high || sameMark) == otherMark ? Meaning.UNKNOWN : otherMark ? Meaning.THOUSANDS : Meaning.DECIMALS;
    }

    double hz(String text) {
        Matcher doubtful = DOUBTFUL.matcher(text);
        Meaning meaning =
                !doubtful.matches() ? Meaning.THOUSANDS : doubtful.group(2).equals(".") ? point : comma;
        if (meaning == Meaning.UNKNOWN) {
            throw new IllegalArgumentException(
                    "the mark in " + text + " Hz may stand before decimals or part thousands;"
                            + " write the frequency without it, or with fewer decimals");
        }
        Matcher grouped = GROUPED.matcher(text);
        boolean joined = meaning == Meaning.THOUSANDS && !text.startsWith("0") && grouped.matches();
        double hz = number(joined ? grouped.group(1) + grouped.group(3) : text);
        if (!(hz > 0 && hz < 1e6)) {
            throw new IllegalArgumentException("a frequency must lie between 0 Hz and 1 MHz, not at " + text);
        }
        return hz;
    }

    static double number(String text) {
        String plain = text.replace("- ", "-").replace("+ ", "+").replace(',', '.');
        return Decimals.parse(plain).orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not a number"));
    }

    static double gain(String text) {
        double db = number(text);
        if (Math.abs(db) > Levels.MAX_DB) {
            throw new IllegalArgumentException("a gain must be from -120 to 120 dB, not " + text);
        }
        return db;
    }
}
