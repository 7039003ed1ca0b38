package dev.polyband.effects.internal.eqfiles;

import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads the table that REW exports as "formatted text". */
final class RewTable {
    /** A row: its number, whether it is on, who set it, and its type and values. */
    private static final Pattern ROW =
            Pattern.compile("\\d++ (true|false) \\S++ (\\S++)(?: (\\S++)(?: (\\S++)(?: (\\S++)(?: (\\S++))?.*)?)?)?");

    private static final String HEAD = "number enabled control";
    private static final String COLUMNS = HEAD + " type frequency(hz) gain(db) q";

    /** How far the bandwidth may be from Fc/Q, since both are rounded. */
    private static final double ROUNDING = 0.1;

    private RewTable() {}

    static boolean isRow(String line) {
        return ROW.matcher(line).matches();
    }

    static boolean isHead(String line) {
        return line.startsWith(HEAD);
    }

    /**
     * Returns a row as what follows {@code Filter 1:}. A filter without a gain has its Q in the next column that is filled.
     *
     * @param head the line that names the columns, or an empty one
     */
    static String filter(String line, String head, EqNumbers numbers) {
        MatchResult row = ROW.matcher(line).results().findFirst().orElseThrow();
        String type = row.group(2);
        if (row.group(1).equals("false") || type.equals("none")) {
            return "off";
        }
        if (!head.isEmpty() && !head.startsWith(COLUMNS)) {
            throw new IllegalArgumentException("its table must have the columns Frequency(Hz), Gain(dB) and Q");
        }
        if (type.equals("pk") && row.group(6) != null && head.startsWith(COLUMNS + " bandwidth(hz)")) {
            double width = numbers.hz(row.group(3)) / EqNumbers.number(row.group(5));
            if (!(Math.abs(EqNumbers.number(row.group(6)) / width - 1) < ROUNDING)) {
                throw new IllegalArgumentException(
                        "its Q and its bandwidth disagree; export it for REW's Generic equaliser");
            }
        }
        boolean hasGain = type.matches("pk|peq|modal|[lh]s.*") || row.group(5) != null;
        String q = row.group(hasGain ? 5 : 4);
        return "on " + type
                + (row.group(3) == null ? "" : " fc " + row.group(3))
                + (hasGain && row.group(4) != null ? " gain " + row.group(4) : "")
                + (q == null ? "" : " q " + q);
    }
}
