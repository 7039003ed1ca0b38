package dev.polyband.design.internal;

import dev.polyband.modulated.ModulatedBank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads one column or one row of numbers, as people, spreadsheets and programs write them. It never guesses. */
public final class CoefficientText {
    /** A spreadsheet's error values start with # too, but stand for a missing number. */
    private static final Pattern COMMENT =
            Pattern.compile("(?s)/\\*.*?(?:\\*/|\\z)|(?:#(?!N/A|DIV/0|VALUE!|REF!|NUM!|NAME\\?)|//|%)[^\\n]*");

    private static final Pattern SPACE = Pattern.compile("[\\h\"'\\[\\]{}()]");
    /** Everything that parts cells, other than a comma between two digits. */
    private static final Pattern SEPARATOR = Pattern.compile("(?:[ ;|]|,(?!\\d)|(?<!\\d),)++");

    private static final Pattern NUMBER = Pattern.compile("[+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eEdD][+-]?\\d++)?[fF]?");
    private static final Pattern NUMERIC =
            Pattern.compile("(?i)[+-]?(?:[.,]?\\d[\\d.,ed+-]*+f?|nan|inf(?:inity)?|#?n/?a|null|none)");
    private static final Pattern WORD = Pattern.compile("^\\p{L}|\\p{L}\\p{L}");
    private static final Pattern GAP = Pattern.compile("\\d *+(?:, *+,|; *+;)[ ,;]*+[\\d.+-]");
    private static final Pattern LAST_CELL_IS_FRACTION =
            Pattern.compile("[,; ][+-]?\\d*+[.,]\\d++(?:[eE][+-]?\\d++)?$");
    private static final int MAX_CELLS = 4 * ModulatedBank.MAX_TAPS;

    /** A line of the file that holds something. */
    private record Line(int number, String text, List<String> cells) {
        boolean isNumeric() {
            return cells.stream().allMatch(cell -> NUMERIC.matcher(cell).matches());
        }
    }

    private CoefficientText() {}

    public static double[] parse(String text) throws IOException {
        if (text.contains("\"polyband-bank\"")) {
            throw new IOException("it is a bank file already; pass it as a bank, with no import");
        }
        // Comments keep their line breaks, so that messages can count lines.
        String bare = COMMENT.matcher(text.replaceAll("\\R", "\n").replace('\u2212', '-'))
                .replaceAll(comment -> comment.group().replaceAll("[^\\n]+", " "));
        List<Line> lines = withoutHeader(lines(bare));
        boolean decimalCommas = hasDecimalCommas(lines);
        List<double[]> rows = new ArrayList<>();
        for (Line line : lines) {
            rows.add(values(line, decimalCommas));
        }
        boolean oneList = bare.chars().filter(c -> c == '[' || c == '{').count() == 1
                || bare.contains("= {")
                || lines.stream()
                        .limit(lines.size() - 1)
                        .allMatch(line -> line.text().endsWith(","));
        return flatten(rows, oneList);
    }

    private static List<Line> lines(String text) throws IOException {
        List<Line> lines = new ArrayList<>();
        int number = 0;
        int cellCount = 0;
        for (Iterator<String> all = text.lines().iterator(); all.hasNext(); ) {
            number++;
            String raw = all.next();
            // An assignment in C, MATLAB or Python holds its numbers after the first bracket past the equals sign.
            String line = SPACE.matcher(raw.replaceFirst("^[^=]*+=[^\\[{]*+[\\[{]", ""))
                    .replaceAll(" ")
                    .strip();
            List<String> cells = SEPARATOR
                    .splitAsStream(line)
                    .filter(cell -> !cell.isEmpty())
                    .limit(MAX_CELLS + 1L)
                    .toList();
            cellCount += cells.size();
            if (cellCount > MAX_CELLS) {
                throw new IOException("it holds more than the limit of " + ModulatedBank.MAX_TAPS + " taps");
            }
            if (!cells.isEmpty()) {
                lines.add(new Line(number, line, cells));
            }
        }
        return lines;
    }

    /** Drops titles and column names above the numbers, or the label in front of a row of them. */
    private static List<Line> withoutHeader(List<Line> lines) throws IOException {
        if (lines.isEmpty()) {
            throw new IOException("it holds no numbers");
        }
        int first = 0;
        while (first < lines.size()
                && !lines.get(first).isNumeric()
                && WORD.matcher(lines.get(first).text()).find()) {
            first++;
        }
        if (first > 0
                && first < lines.size()
                && endsInFraction(lines.get(first - 1))
                && endsInFraction(lines.get(first))) {
            first--; // A row with a damaged index, which must not pass for a header.
        }
        if (first < lines.size()) {
            return lines.subList(first, lines.size());
        }
        Line last = lines.get(lines.size() - 1);
        String row = last.text().replaceFirst("^\\p{L}[^,; ]*+[,; ]++", "");
        Line unlabelled =
                new Line(last.number(), row, SEPARATOR.splitAsStream(row).toList());
        if (!unlabelled.isNumeric()) {
            throw new IOException("it holds no column or row of numbers");
        }
        return List.of(unlabelled);
    }

    private static boolean endsInFraction(Line line) {
        return LAST_CELL_IS_FRACTION.matcher(line.text()).find();
    }

    /** Decides what a comma between two digits means. */
    private static boolean hasDecimalCommas(List<Line> lines) throws IOException {
        List<String> cells =
                lines.stream().flatMap(line -> line.cells().stream()).toList();
        List<String> withCommas =
                cells.stream().filter(cell -> cell.contains(",")).toList();
        if (withCommas.isEmpty() || cells.stream().anyMatch(cell -> cell.contains("."))) {
            return false;
        }
        boolean fractional = withCommas.stream()
                .anyMatch(Pattern.compile(",0\\d|^-0,|,\\d++[eE]").asPredicate());
        boolean single = withCommas.stream().allMatch(cell -> cell.indexOf(',') == cell.lastIndexOf(','));
        boolean belowOne = withCommas.stream().allMatch(cell -> cell.matches("[+-]?0,.*"));
        if (single
                && (fractional
                        || belowOne
                        || lines.stream().anyMatch(line -> line.cells().size() > 1))) {
            return true;
        }
        if (!single && !fractional) {
            return false;
        }
        throw new IOException("the commas in '" + shortened(withCommas.get(0))
                + "' may be decimal commas or separators; write decimal points, or part the numbers with semicolons");
    }

    private static double[] values(Line line, boolean decimalCommas) throws IOException {
        if (GAP.matcher(line.text()).find()) {
            throw new IOException("line " + line.number() + " has an empty cell between its numbers");
        }
        List<String> cells = line.cells().stream()
                .flatMap(cell -> decimalCommas ? Stream.of(cell.replace(',', '.')) : Arrays.stream(cell.split(",", -1)))
                .toList();
        double[] values = new double[cells.size()];
        for (int i = 0; i < values.length; i++) {
            String cell = cells.get(i);
            values[i] = NUMBER.matcher(cell).matches() ? Double.parseDouble(cell.replaceAll("[dD]", "e")) : Double.NaN;
            if (!Double.isFinite(values[i])) {
                throw new IOException(
                        "line " + line.number() + " has '" + shortened(cell) + "' where a number belongs");
            }
        }
        return values;
    }

    private static double[] flatten(List<double[]> rows, boolean oneList) throws IOException {
        if (rows.size() > 2 && rows.stream().allMatch(row -> row.length == 2)) {
            for (int index : new int[] {0, 1}) {
                if (counts(i -> rows.get(i)[index], rows.size())) {
                    return Vectors.of(rows.size(), i -> rows.get(i)[1 - index]);
                }
            }
        }
        if (rows.size() == 2
                && rows.get(0).length == rows.get(1).length
                && counts(i -> rows.get(0)[i], rows.get(0).length)) {
            return rows.get(1);
        }
        int widest = rows.stream().mapToInt(row -> row.length).max().orElse(0);
        if (widest > 1 && !oneList) {
            throw new IOException("it is a table of " + rows.size() + " lines with up to " + widest
                    + " numbers each; keep only the one column or row of taps");
        }
        double[] values = rows.stream().flatMapToDouble(Arrays::stream).toArray();
        if (values.length > 2 && counts(i -> values[i], values.length)) {
            throw new IOException("it holds an index, but no taps");
        }
        if (values.length > 4
                && values[0] == values.length - 1
                && Math.abs(values[0]) > 2 * Math.abs(values[values.length - 1])) {
            throw new IOException(
                    "its first number may be a tap or the count of the taps; remove it if it is the count");
        }
        return values;
    }

    /** Tells whether values count up from 0 or 1, as an index does. */
    private static boolean counts(IntToDoubleFunction value, int length) {
        double first = value.applyAsDouble(0);
        return (first == 0 || first == 1)
                && IntStream.range(0, length).allMatch(i -> value.applyAsDouble(i) == first + i);
    }

    private static String shortened(String cell) {
        return (cell.length() > 30 ? cell.substring(0, 30) + "..." : cell).replaceAll("\\p{C}", "?");
    }
}
