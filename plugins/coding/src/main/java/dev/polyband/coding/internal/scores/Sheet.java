package dev.polyband.coding.internal.scores;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.polyband.coding.internal.sweep.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Reads a CSV file by its headings, as a program or a spreadsheet has saved it. */
final class Sheet {
    private static final List<String> SEPARATORS = List.of(",", ";", "\t", "|");

    /** The cells of one line, under headings in lower case. */
    record Row(Path file, long line, List<String> headings, List<String> cells) {
        boolean has(String heading) {
            return headings.contains(heading.toLowerCase(Locale.ROOT));
        }

        /** Returns a cell without the apostrophe that guards a formula, or an empty text if there is none. */
        String text(String heading) {
            int column = headings.indexOf(heading.toLowerCase(Locale.ROOT));
            return column < 0 || column >= cells.size() ? "" : cells.get(column).replaceFirst("^'\\s*(?=[=+@-])", "");
        }

        String required(String heading) throws IOException {
            if (Collections.frequency(headings, heading.toLowerCase(Locale.ROOT)) != 1) {
                throw new IOException(file + (has(heading) ? " has several columns " : " has no column ") + heading);
            }
            if (text(heading).isEmpty()) {
                throw fault("its " + heading + " is empty");
            }
            return text(heading);
        }

        /** No number here reaches a thousand, so a comma is a decimal one. */
        double number(String heading, int most) throws IOException {
            String text = required(heading).replace(',', '.');
            if (!text.matches("\\+?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?") || Double.parseDouble(text) > most) {
                throw fault("its " + heading + " is \"" + text(heading) + "\", not a number from 0 to " + most);
            }
            return Double.parseDouble(text);
        }

        IOException fault(String what) {
            return new IOException("cannot use line " + line + " of " + file + ": " + what);
        }
    }

    private Sheet() {}

    /** Returns the rows below a line that has two of the {@code marks} as headings. Files may have been joined end to end. */
    static List<Row> read(Path file, Set<String> marks) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + " is a folder; give the files in it, as " + file + "/*.csv");
        }
        String text = Folders.read(file);
        List<Row> rows = new ArrayList<>();
        for (String separator : SEPARATORS) {
            try (CsvReader<CsvRecord> records = CsvReader.builder()
                    .fieldSeparator(separator)
                    .allowExtraFields(true)
                    .allowMissingFields(true)
                    .trimWhitespacesAroundQuotes(true)
                    .ofCsvRecord(text)) {
                addRows(file, records, marks, rows);
            } catch (CsvParseException e) {
                if (!rows.isEmpty()) { // Until then, it may only be the wrong separator that follows a quote.
                    throw new IOException(file + " is not CSV: " + e.getMessage(), e);
                }
            }
            if (!rows.isEmpty()) {
                return rows;
            }
        }
        throw new IOException(file + " holds no scores; give the CSV files that a listening test or webMUSHRA saved");
    }

    private static void addRows(Path file, Iterable<CsvRecord> records, Set<String> marks, List<Row> rows)
            throws IOException {
        List<String> headings = List.of();
        for (CsvRecord record : records) {
            List<String> cells = record.getFields().stream()
                    .map(cell -> cell.replace('\u00a0', ' ').strip())
                    .toList();
            List<String> lower =
                    cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
            if (lower.stream().filter(marks::contains).distinct().count() > 1) {
                headings = lower;
            } else if (!headings.isEmpty() && !cells.stream().allMatch(String::isEmpty)) {
                Row row = new Row(file, record.getStartingLineNumber(), headings, cells);
                if (!cells.stream().skip(headings.size()).allMatch(String::isEmpty)) {
                    throw row.fault("it has more cells than there are headings");
                }
                rows.add(row);
            }
        }
    }
}
