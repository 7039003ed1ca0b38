package dev.polyband.design.internal;

import dev.polyband.Decimals;
import dev.polyband.modulated.ModulatedBank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads one column or one row of numbers, as people, spreadsheets and programs write them. It never guesses. */
public final class CoefficientText {
    /** What spreadsheets show in place of a number, in any language. It starts with #, but is no comment. */
    private static final String ERROR_VALUE = "#(?:[^\\s\\p{Ll}#,;\"'!?]{2,24}+[!?]|\\p{L}/\\p{L}|NV|YOK|HI.NYZIK"
            + "|NEDOSTUPN.|NEN._K_DISPOZICI|GETTING_DATA|(?i:div/0|value!|ref!|num!|null!|name\\?))(?![\\p{L}\\d])";

    /** A per cent sign that ends a cell starts no comment either, nor do the marks within 1.#INF and 1//3. */
    private static final Pattern COMMENT = Pattern.compile("(?s)/\\*.*?(?:\\*/|\\z)|(?:(?!" + ERROR_VALUE
            + "|(?<=\\d\\.)#[A-Z])#|(?!(?<=\\d)//\\d)//"
            + "|(?!(?<=\\d ?)%[ \"')\\]}]*+(?:[,;\\t\\n]|\\z)|(?<=\\d)% ++[-.\\d]++%)%)[^\\n]*");

    /** What a column that is too narrow shows. In a file with comments of words, it is only a ruled line. */
    private static final Pattern HASHES = Pattern.compile("#{3,}+[ \\t\"',;]*+");

    /** Spaces that pad a number in brackets, or stand before a per cent sign, part no cells. */
    private static final Pattern PADDING = Pattern.compile("(?<=\\() ++|(?<=\\d) ++(?=[)%])");

    /** In C, MATLAB or Python, the numbers come after the first bracket past the equals sign. */
    private static final Pattern ASSIGNMENT = Pattern.compile("^[^=]*+=[^\\[{]*+[\\[{]");

    /** What NumPy puts around a list. */
    private static final Pattern NUMPY =
            Pattern.compile("\\b(?:\\w++\\.)?array\\((\\[[^()]*\\])(?:, *+dtype=[\\w.]++)?\\)");

    /** A number in a title is known by what follows it. */
    private static final String NO_UNIT = "(?![ -]?(?i:k?hz|db|pi|ms|taps?|bands?|bits?)\\b)";

    /** What a title may not hold above fractions, and above whole numbers. A version or a date is neither. */
    private static final Pattern FRACTION = Pattern.compile("(?:(?<![\\d.])(?:0|(?<!\\p{L})\\d*+)\\.\\d++(?!\\.\\d)"
            + "|(?<![\\d.,])(?:0|(?<!\\p{L})\\d++),\\d++(?![.,]\\d)|\\d[eE]-\\d++)" + NO_UNIT);

    private static final Pattern WHOLE = Pattern.compile("(?<![^ =,;])[+-]?\\d++(?![^ ,;])" + NO_UNIT);

    private static final Pattern SPACE = Pattern.compile("[\\h\"'\\[\\]{}]");
    /** Everything that parts cells, other than a comma between two digits. */
    private static final Pattern SEPARATOR = Pattern.compile("(?:[ ;]|,(?!\\d)|(?<!\\d),)++");

    private static final Pattern DIGITS = Pattern.compile("(?i)\\(?[+-]?[.,]?\\d[\\d.,e+-]*+[f%]?\\)?");
    /** What programs write where they have no number. */
    private static final Pattern NO_NUMBER = Pattern.compile("(?:" + ERROR_VALUE + "|#{3,}+|(?i:[+-]?"
            + "(?:\\d\\.#\\w++|nan|inf(?:inity)?)|<?n/?a>?|null|none|nil|true|false|missing|undefined|error"
            + "|\\p{L}{3,8}:[57]\\d\\d))(?:,\\d.*)?");
    /**
     * The start of a row of taps, which no title has: a small fraction, perhaps after an index or with O for 0, a whole
     * number that is negative or fills its column, or a formula.
     */
    private static final Pattern STARTS_WITH_TAP = Pattern.compile("=\\p{L}++\\(|(?:[01][ ,;]++)?\\(?"
            + "[+-]?(?:[0oO]?[.,]\\d|\\d[.,]\\d++[eE][+-]?\\d)|0 |[(-]\\d|\\d++(?:\\.\\d*+)?+ ?[,;]");

    private static final Pattern SPACED_THOUSANDS = Pattern.compile(
            "(?:^|[;\\t\"]|, )[ (+-]*+([1-9]\\d{0,2}[ '\u2019]\\d{3})(?:[.,]\\d++)?\\)?(?=[;\\t\"]|, |$)");
    private static final Pattern WORD = Pattern.compile("^\\p{L}|\\p{L}\\p{L}");
    private static final Pattern GAP = Pattern.compile("[\\d%] *+(?:, *+,|; *+;)[ ,;]*+[\\d.+(-]");
    private static final String REMARK_REMEDY = " beside its number; remove that column, or make it a # comment";
    private static final int MAX_CELLS = 4 * ModulatedBank.MAX_TAPS;

    /** A line of the file that holds something. */
    private record Line(int number, String text, List<String> cells) {
        boolean isNumeric() {
            return cells.stream().allMatch(cell -> isDigits(cell) || isNoNumber(cell));
        }

        boolean isHeader() {
            return !isNumeric()
                    && WORD.matcher(text).find()
                    && !STARTS_WITH_TAP.matcher(text).lookingAt()
                    && !(isNoNumber(cells.get(0)) && !Character.isLetter(text.charAt(0)));
        }

        boolean opensCall() {
            return text.replace(")", "").length() > text.replace("(", "").length();
        }

        IOException has(String fault) {
            return new IOException("line " + number + " has " + fault);
        }
    }

    private CoefficientText() {}

    public static double[] parse(String text) throws IOException {
        if (text.contains("\"polyband-bank\"")) {
            throw new IOException("it is a bank file already; pass it as a bank, with no import");
        }
        String bare = withoutComments(text.replaceAll("\\R", "\n")
                .replaceAll("[\\p{Pd}\u2212\u00ad]", "-")
                .replaceAll("\\p{Zs}", " ")
                .replaceAll("\\p{Cf}", ""));
        bare = NUMPY.matcher(bare).replaceAll("$1");
        List<Line> lines = withoutHeader(lines(bare));
        boolean decimalCommas = hasDecimalCommas(lines);
        refuseThousands(lines);
        refuseMixedNotations(lines);
        List<double[]> rows = new ArrayList<>();
        for (Line line : lines) {
            rows.add(values(line, decimalCommas));
        }
        boolean oneList = bare.chars().filter(c -> c == '[' || c == '{').count() == 1
                || bare.contains("= {")
                || lines.stream()
                        .limit(lines.size() - 1)
                        .allMatch(line -> line.text().endsWith(","));
        int[] lone = IntStream.range(0, rows.size())
                .filter(i -> rows.get(i).length != 2)
                .toArray();
        if (!oneList && lone.length > 0 && 2 * lone.length < rows.size() && rows.get(lone[0]).length == 1) {
            throw lines.get(lone[0]).has("one number, where the other lines have two");
        }
        return flatten(rows, oneList);
    }

    /** Comments keep their line breaks, so that messages can count lines. */
    private static String withoutComments(String text) {
        boolean worded = COMMENT.matcher(text)
                .results()
                .map(MatchResult::group)
                .anyMatch(comment ->
                        comment.startsWith("#") && WORD.matcher(comment).find());
        return COMMENT.matcher(text).replaceAll(found -> {
            String comment = found.group();
            if (comment.startsWith("/*") && !comment.endsWith("*/")) {
                return " /*"; // It never ends, and is refused as a cell.
            }
            return !worded && HASHES.matcher(comment).lookingAt() ? "###" : comment.replaceAll("[^\\n]+", " ");
        });
    }

    private static List<Line> lines(String text) throws IOException {
        List<Line> lines = new ArrayList<>();
        int number = 0;
        int cellCount = 0;
        int arrays = 0;
        int emptyCell = 0;
        for (Iterator<String> all = text.lines().iterator(); all.hasNext(); ) {
            number++;
            String raw = all.next();
            Matcher assignment = ASSIGNMENT.matcher(raw);
            boolean assigns = assignment.lookingAt();
            String values = assigns ? raw.substring(assignment.end()) : raw;
            String line = SPACE.matcher(PADDING.matcher(values).replaceAll(""))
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
            Line read = new Line(number, line, cells);
            if (assigns && read.isNumeric() && ++arrays > 1) {
                throw read.has("a second array; keep only the one with the taps");
            }
            if (cells.isEmpty()) {
                boolean afterTap =
                        !lines.isEmpty() && lines.get(lines.size() - 1).isNumeric();
                emptyCell = afterTap && raw.strip().equals("\"\"") ? number : emptyCell;
                continue;
            }
            if (emptyCell > 0) {
                throw new IOException("line " + emptyCell + " has an empty cell between the numbers");
            }
            Matcher spaced = SPACED_THOUSANDS.matcher(values);
            if (read.isNumeric() && spaced.find() && !spaced.group().equals(values)) {
                throw read.has(thousands(spaced.group(1)));
            }
            lines.add(read);
        }
        return lines;
    }

    /** Drops titles and column names above the numbers, or the label in front of a row of them. */
    private static List<Line> withoutHeader(List<Line> lines) throws IOException {
        if (lines.isEmpty()) {
            throw new IOException("it holds no numbers");
        }
        int first = 0;
        while (first < lines.size() && lines.get(first).isHeader()) {
            first++;
        }
        if (first < lines.size()) {
            refuseTapsIn(lines.subList(0, first), lines.subList(first, lines.size()));
            return lines.subList(first, lines.size());
        }
        Line last = lines.get(lines.size() - 1);
        String row = last.text().replaceFirst("^\\p{L}[^,; ]*+[,; ]++", "");
        List<Line> unlabelled = List.of(
                new Line(last.number(), row, SEPARATOR.splitAsStream(row).toList()));
        refuseTapsIn(lines.subList(0, lines.size() - 1), unlabelled);
        if (!unlabelled.get(0).isNumeric() || last.opensCall()) {
            throw last.has("no column or row of numbers");
        }
        return unlabelled;
    }

    /** The last line of a header may hold no number that is like the taps, and an earlier one no row of them. */
    private static void refuseTapsIn(List<Line> header, List<Line> taps) throws IOException {
        Pattern tap = digits(taps).anyMatch(FRACTION.asPredicate()) ? FRACTION : WHOLE;
        for (int i = 0; i < header.size(); i++) {
            Line line = header.get(i);
            if (tap.matcher(line.text()).results().count() > (i == header.size() - 1 ? 0 : 1)) {
                String word = line.cells().stream()
                        .filter(cell -> !isDigits(cell))
                        .findFirst()
                        .orElseThrow();
                throw line.has("'" + shortened(word) + "' beside a number that may be the first tap;"
                        + " remove the words, or make the line a # comment");
            }
            if (line.opensCall()) {
                throw line.has("an open bracket, behind which the first tap may stand; keep only the numbers");
            }
        }
    }

    /** Decides what a comma between two digits means. */
    private static boolean hasDecimalCommas(List<Line> lines) throws IOException {
        List<String> cells = digits(lines).map(cell -> cell.replace("(", "")).toList();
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

    /** Refuses whole numbers among which 1,024 or 1.024 stands, with no fraction to show that the mark is decimal. */
    private static void refuseThousands(List<Line> lines) throws IOException {
        Pattern grouped = Pattern.compile("[(+-]?[1-9]\\d{0,2}[.,]\\d{3}\\)?");
        Pattern whole = Pattern.compile("[(+-]?\\d{1,3}\\)?");
        if (digits(lines).allMatch(grouped.asMatchPredicate().or(whole.asMatchPredicate()))
                && digits(lines).anyMatch(whole.asMatchPredicate())) {
            refuseAny(lines, grouped.asMatchPredicate(), CoefficientText::thousands);
        }
    }

    private static String thousands(String cell) {
        return "'" + shortened(cell) + "', whose mark may part thousands; save the numbers without such marks";
    }

    /** A per cent sign on only some numbers could be an empty comment, and beside minus signs, brackets could mean nothing. */
    private static void refuseMixedNotations(List<Line> lines) throws IOException {
        if (digits(lines).anyMatch(cell -> !cell.contains("%") && cell.matches(".*[.,].*"))) {
            refuseAny(
                    lines,
                    cell -> isDigits(cell) && cell.contains("%"),
                    cell -> "the percentage '" + shortened(cell) + "' among plain numbers; write them all alike");
        }
        if (digits(lines).anyMatch(cell -> cell.matches("(?:.*,)?\\(?-.*"))) {
            refuseAny(
                    lines,
                    cell -> cell.matches("\\([\\d.,][^()]*+\\)"),
                    cell -> "'" + shortened(cell) + "', though other numbers have minus signs; if the brackets mean"
                            + " that it is negative, write a minus sign, and otherwise remove them");
        }
    }

    private static void refuseAny(List<Line> lines, Predicate<String> wrong, UnaryOperator<String> fault)
            throws IOException {
        for (Line line : lines) {
            for (String cell : line.cells()) {
                if (wrong.test(cell)) {
                    throw line.has(fault.apply(cell));
                }
            }
        }
    }

    private static double[] values(Line line, boolean decimalCommas) throws IOException {
        if (GAP.matcher(line.text()).find()) {
            throw line.has("an empty cell between its numbers");
        }
        List<String> cells = line.cells().stream()
                .flatMap(cell -> decimalCommas ? Stream.of(cell.replace(',', '.')) : Stream.of(cell.split(",", -1)))
                .toList();
        double[] values = new double[cells.size()];
        for (int i = 0; i < values.length; i++) {
            String cell = cells.get(i);
            values[i] = number(cell);
            if (!Double.isFinite(values[i])) {
                boolean remark = i > 0 && i < 3 && cell.matches("\\p{L}.*") && !isNoNumber(cell);
                throw line.has(
                        remark
                                ? "the remark '" + shortened(String.join(" ", cells.subList(i, cells.size()))) + "'"
                                        + REMARK_REMEDY
                                : "'" + shortened(cell) + "' where a number belongs");
            }
        }
        return values;
    }

    /** Returns NaN for what is no number. Brackets are an accountant's minus sign. */
    private static double number(String cell) {
        String signed = cell.replaceFirst("^\\((.*)\\)$", "-$1");
        return Decimals.parse(signed.replaceFirst("[fF%]$", "")).orElse(Double.NaN) / (signed.endsWith("%") ? 100 : 1);
    }

    private static Stream<String> digits(List<Line> lines) {
        return lines.stream().flatMap(line -> line.cells().stream()).filter(CoefficientText::isDigits);
    }

    private static boolean isDigits(String cell) {
        return DIGITS.matcher(cell).matches();
    }

    private static boolean isNoNumber(String cell) {
        return NO_NUMBER.matcher(cell).matches();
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
