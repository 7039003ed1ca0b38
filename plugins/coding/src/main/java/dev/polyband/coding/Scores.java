package dev.polyband.coding;

import dev.polyband.coding.internal.scores.Abx;
import dev.polyband.coding.internal.scores.Merge;
import dev.polyband.coding.internal.scores.Mushra;
import dev.polyband.coding.internal.scores.Rating;
import dev.polyband.coding.internal.scores.Screening;
import dev.polyband.coding.internal.scores.Table;
import dev.polyband.coding.internal.sweep.Folders;
import dev.polyband.reports.internal.html.HtmlPage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The analysis of a listening test, from the CSV files that a {@link ListeningTest} or webMUSHRA has saved. */
public final class Scores {
    private static final String TITLE = "Scores of a listening test";
    private static final int HEAD_BYTES = 512;

    private final List<String> warnings = new ArrayList<>();
    private final Map<String, String> facts = new LinkedHashMap<>();
    private final Mushra mushra;
    private final Table means;
    private final Table abx;
    private final Table listeners;

    /**
     * Reads and merges files. Scores that occur twice count once.
     *
     * @param screened whether to drop the listeners who fail the post-screening of ITU-R BS.1534-3
     */
    public static Scores read(List<Path> files, boolean screened) throws IOException {
        if (files.isEmpty()) {
            throw new IllegalArgumentException("name at least one file of scores");
        }
        return new Scores(files, screened);
    }

    private Scores(List<Path> files, boolean screened) throws IOException {
        List<Rating> all = Merge.of(files, warnings);
        List<Rating> rated = all.stream().filter(one -> !one.abx()).toList();
        Screening screening = new Screening(rated, warnings);
        List<String> failed = screening.faults.keySet().stream()
                .filter(listener -> !screening.passes(listener))
                .toList();
        if (screened && !failed.isEmpty() && failed.size() == screening.faults.size()) {
            throw new IOException("no listener passes the screening: " + failed.get(0) + " "
                    + screening.faults.get(failed.get(0)) + "; --keep-all uses their scores all the same");
        }
        failed.forEach(listener -> warnings.add(listener + (screened ? " is dropped" : " fails the screening")
                + ", having " + screening.faults.get(listener)));
        mushra = new Mushra(
                rated.stream()
                        .filter(one -> !screened || screening.passes(one.listener()))
                        .toList(),
                warnings);
        means = mushra.means();
        abx = Abx.of(all.stream().filter(Rating::abx).toList());
        listeners = screening.table(screened);
        if (!means.isEmpty()) {
            int count = screening.faults.size();
            facts.put(
                    "Listeners",
                    (count - failed.size()) + " of " + count + " pass the screening of ITU-R BS.1534-3"
                            + (screened ? "" : ", but all are used"));
            facts.put("Intervals", "Student's t, over the listeners' means");
            facts.put(
                    "Comparisons", "Two-sided paired t-tests over the listeners, with Holm's correction for all pairs");
        }
        if (!abx.isEmpty()) {
            facts.put(
                    "ABX",
                    "One-sided exact binomial tests against guessing. Holm's correction is made apart for the totals,"
                            + " the clips and the listeners. An empty cell stands for all");
        }
    }

    /** Returns a line for each listener who was dropped, for scores that were given twice, and for what else limits the results. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** Returns the main tables, each with its headings as the first row: the means of MUSHRA, and the tests of ABX. */
    public List<List<List<String>>> summary() {
        return Stream.of(means, abx)
                .filter(table -> !table.isEmpty())
                .map(Table::shown)
                .toList();
    }

    /** Writes {@code index.html} and the tables as CSV. It replaces only what an earlier analysis has left in the folder. */
    public void write(Path folder) throws IOException {
        Map<Path, String> texts = new LinkedHashMap<>();
        Map<String, List<List<String>>> shown = new LinkedHashMap<>();
        for (Table table : List.of(means, mushra.pairs(), mushra.byClip(), listeners, abx)) {
            String csv = table.csv();
            texts.put(replaceable(folder.resolve(table.file), csv.substring(0, csv.indexOf('\r'))), csv);
            if (!table.isEmpty()) {
                shown.put(table.title, table.shown());
            }
        }
        texts.put(
                replaceable(folder.resolve("index.html"), "<title>" + TITLE),
                HtmlPage.of(TITLE, facts, warnings, mushra.charts(), shown));
        for (Map.Entry<Path, String> text : texts.entrySet()) {
            Folders.write(text.getKey(), text.getValue());
        }
    }

    /** A test's page, a sweep's means and a listener's file may go by the same names. */
    private static Path replaceable(Path file, String mark) throws IOException {
        if (Files.isRegularFile(file)) {
            try (InputStream in = Files.newInputStream(file)) {
                if (!new String(in.readNBytes(HEAD_BYTES), StandardCharsets.UTF_8).contains(mark)) {
                    throw new IOException(
                            file + " would be replaced, but is no result of an earlier analysis; name another folder");
                }
            }
        }
        return file;
    }
}
