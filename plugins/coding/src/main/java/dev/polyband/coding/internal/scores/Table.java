package dev.polyband.coding.internal.scores;

import de.siegmar.fastcsv.writer.CsvWriter;
import dev.polyband.coding.internal.sweep.SweepTables;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Results, for a CSV file and for the page. A cell is a text, a count, or a figure, which is NaN if there is none. */
public final class Table {
    /** Its name in CSV, its heading on the page, and the pattern of its figures there. */
    record Column(String name, String heading, String pattern) {
        Column(String name, String heading) {
            this(name, heading, "%.1f");
        }
    }

    static final Column CONDITION = new Column("condition", "Condition");
    static final Column CLIP = new Column("clip", "Clip");
    static final Column LISTENER = new Column("listener", "Listener");
    static final Column LISTENERS = new Column("listeners", "Listeners");
    static final Column P = new Column("p", "p", "%.2g");
    static final Column HOLM = new Column("pHolm", "p after Holm", "%.2g");
    static final Column SIGNIFICANT = new Column("significant", "Significant at 5%");

    private static final double LEVEL = 0.05;
    private static final MathContext DIGITS = new MathContext(7);

    public final String file;
    public final String title;
    private final List<List<Object>> rows = new ArrayList<>();
    private final List<Column> columns;

    Table(String file, String title, Column... columns) {
        this.file = file;
        this.title = title;
        this.columns = List.of(columns);
    }

    void add(Object... cells) {
        rows.add(List.of(cells));
    }

    /** Adds rows that end in a p-value as one family of tests, and fills in {@link #HOLM} and {@link #SIGNIFICANT}. */
    void addTests(List<List<Object>> tests) {
        double[] holm = Significance.holm(tests.stream()
                .mapToDouble(cells -> (Double) cells.get(cells.size() - 1))
                .toArray());
        for (int i = 0; i < holm.length; i++) {
            List<Object> cells = new ArrayList<>(tests.get(i));
            cells.add(holm[i]);
            cells.add(Double.isNaN(holm[i]) ? "" : holm[i] < LEVEL ? "yes" : "no");
            rows.add(cells);
        }
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    public String csv() throws IOException {
        StringWriter text = new StringWriter();
        try (CsvWriter writer = CsvWriter.builder().build(text)) {
            writer.writeRecord(columns.stream().map(Column::name).toList());
            rows.forEach(cells ->
                    writer.writeRecord(cells.stream().map(Table::csvCell).toList()));
        }
        return text.toString();
    }

    private static String csvCell(Object cell) {
        if (cell instanceof Double figure) {
            return figure.isNaN() ? "" : Numbers.text(new BigDecimal(figure, DIGITS).doubleValue());
        }
        return SweepTables.guarded(cell.toString());
    }

    /** Returns the headings, and then the rows as people read them. */
    public List<List<String>> shown() {
        List<List<String>> shown = new ArrayList<>();
        shown.add(columns.stream().map(Column::heading).toList());
        for (List<Object> cells : rows) {
            shown.add(IntStream.range(0, cells.size())
                    .mapToObj(c -> cells.get(c) instanceof Double figure
                            ? (figure.isNaN() ? "" : Numbers.format(columns.get(c).pattern, figure))
                            : cells.get(c).toString())
                    .toList());
        }
        return shown;
    }
}
