package dev.polyband.coding;

import dev.polyband.coding.internal.sweep.Contender;
import dev.polyband.coding.internal.sweep.Decodes;
import dev.polyband.coding.internal.sweep.ExternalCodec;
import dev.polyband.coding.internal.sweep.Folders;
import dev.polyband.coding.internal.sweep.Journal;
import dev.polyband.coding.internal.sweep.KeptDecode;
import dev.polyband.coding.internal.sweep.Means;
import dev.polyband.coding.internal.sweep.SweepReport;
import dev.polyband.coding.internal.sweep.SweepRow;
import dev.polyband.coding.internal.sweep.SweepTables;
import dev.polyband.io.internal.AudioFiles;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Codes a corpus with several codecs at several rates, on all cores, and writes tables and {@code index.html} to a folder. Run
 * again, it codes everything again, and spares the measuring where the original and the decode are what they were.
 *
 * <pre>{@code
 * List<Sweep.Row> rows = new Sweep(List.of(Path.of("takes")))
 *         .add("adaptive", Codec.adaptive())
 *         .addOutside("opus") // through FFmpeg, if that is there
 *         .bitrates(64, 128)
 *         .run(Path.of("results"));
 * }</pre>
 */
public final class Sweep {
    /**
     * One file through one codec at one rate.
     *
     * @param figures by their columns in {@code results.csv}, such as {@code kbps}, {@code snrDb} and {@code odg}
     * @param failure empty, or why there are no figures
     * @param warnings what was wrong with the file, or limits what its figures mean
     */
    public record Row(
            String file,
            String codec,
            double requestedKbps,
            Map<String, Double> figures,
            String failure,
            List<String> warnings) {
        /** Returns NaN for a figure that the row lacks. */
        public double get(String column) {
            return figures.getOrDefault(column, Double.NaN);
        }
    }

    private record Task(Path file, Contender codec, KeptDecode kept, Decodes.Places places) {}

    private static final String PAGE = "index.html";

    private final List<Path> corpus;
    private final Map<String, Contender> codecs = new LinkedHashMap<>();

    /** For each outside codec that cannot be run, why not. */
    private final Map<String, String> absent = new LinkedHashMap<>();

    private final Map<String, String> methods = new LinkedHashMap<>();
    private double[] bitrates = {64, 96, 128, 192};
    private @Nullable String baseline;
    private boolean keeps;
    private Consumer<String> progress = line -> {};

    /** Of the latest run: the rows that are done, and those whose figures came from the journal. */
    private int done;

    private int reused;

    /** Starts on audio files, or folders of them. */
    public Sweep(List<Path> filesAndFolders) {
        corpus = List.copyOf(filesAndFolders);
    }

    public Sweep add(String name, Codec codec) {
        requireNew(name);
        codecs.put(name, new OwnCodec(codec));
        return this;
    }

    /**
     * Adds someone else's codec, which FFmpeg runs: {@code opus}, {@code opus-vbr}, {@code vorbis}, {@code aac}, {@code mp3} or
     * {@code mp2}. One that cannot be run here is left out, and {@link #warnings} names it.
     */
    public Sweep addOutside(String name) {
        if (!ExternalCodec.names().contains(name)) {
            throw new IllegalArgumentException(
                    "there is no outside codec '" + name + "'; they are " + String.join(", ", ExternalCodec.names()));
        }
        requireNew(name);
        try {
            ExternalCodec codec = ExternalCodec.find(name);
            methods.put(name, codec.call() + ", by " + ExternalCodec.version());
            codecs.put(name, codec);
        } catch (IOException e) {
            absent.put(name, "the codec " + name + " is left out, since " + e.getMessage());
        }
        return this;
    }

    private void requireNew(String name) {
        if (codecs.containsKey(name) || absent.containsKey(name)) {
            throw new IllegalArgumentException("the sweep has two codecs named " + name);
        }
    }

    /** Sets the rates in kbit/s; by default 64, 96, 128 and 192. */
    public Sweep bitrates(double... kilobitsPerSecond) {
        Arrays.stream(kilobitsPerSecond).forEach(Codec::checkRate);
        bitrates = Arrays.stream(kilobitsPerSecond).sorted().distinct().toArray();
        return this;
    }

    /** Names the codec, which must have been added, that the others are set against; by default the first outside one, or the first. */
    public Sweep baseline(String name) {
        if (!codecs.containsKey(name) && !absent.containsKey(name)) {
            throw new IllegalArgumentException(
                    "the baseline must be one of " + String.join(", ", codecs.keySet()) + ", not " + name);
        }
        baseline = name;
        return this;
    }

    /**
     * Keeps the originals, the coded files and their decodes in the folder {@code decodes}, as {@link ListeningTest} needs. A sweep
     * into a folder that has them does so unasked, so that they match its tables.
     */
    public Sweep keepDecodes() {
        keeps = true;
        return this;
    }

    /** Sets who hears a line for each row that is done, from one thread at a time. */
    public Sweep progress(Consumer<String> listener) {
        progress = listener;
        return this;
    }

    /**
     * Returns all the rows. A file that fails does not stop the others.
     *
     * @throws IOException before anything is written, if a recording would be replaced
     */
    public List<Row> run(Path folder) throws IOException {
        List<Task> tasks = tasks(folder);
        Folders.requireNoRecordings(pagesAndTables(folder));
        Journal journal = new Journal(folder);
        boolean keeping = keeps || Decodes.areIn(folder);
        if (keeping) {
            Decodes.prepare(
                    folder,
                    journal,
                    tasks.stream().map(Task::places).toList(),
                    tasks.stream().map(Task::file).toList());
        }
        Folders.create(folder);
        done = 0;
        reused = 0;
        try {
            List<Row> rows = tasks.parallelStream()
                    .map(task -> row(task, journal, keeping, tasks.size()))
                    .toList();
            List<SweepRow> lines = rows.stream().map(Sweep::line).toList();
            Means means = new Means(lines, baseline());
            SweepTables.write(lines, means, folder);
            Map<String, String> facts = new LinkedHashMap<>(methods);
            facts.put("Reused", reuse());
            Folders.write(folder.resolve(PAGE), SweepReport.page(lines, means, facts, warnings(rows)));
            if (keeping) {
                Decodes.writeIndex(
                        IntStream.range(0, rows.size())
                                .filter(i -> rows.get(i).failure.isEmpty())
                                .mapToObj(i -> tasks.get(i)
                                        .kept
                                        .at(rows.get(i).get("kbps"), rows.get(i).get("payloadKbps")))
                                .toList(),
                        folder);
            }
            return rows;
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    /** Returns the page and the tables that {@link #run} writes to a folder. */
    public static List<Path> pagesAndTables(Path folder) {
        return Stream.concat(SweepTables.NAMES.stream(), Stream.of(PAGE))
                .map(folder::resolve)
                .toList();
    }

    /** Returns the means and the BD-rates of the rows that {@link #run} gave, as tables for people, and how much it reused. */
    public String summary(List<Row> rows) {
        return SweepReport.text(new Means(rows.stream().map(Sweep::line).toList(), baseline())) + "\nReused: " + reuse()
                + ".\n";
    }

    private String reuse() {
        return reused + " of " + done + " measurements"
                + (reused == 0 ? "" : ", whose original and decode are unchanged");
    }

    /** Returns a line for each outside codec that was left out, and for each thing that went wrong in the rows that {@link #run} gave. */
    public List<String> warnings(List<Row> rows) {
        return Stream.of(
                        absent.values().stream(),
                        rows.stream()
                                .flatMap(
                                        row -> row.failure.isEmpty() ? row.warnings.stream() : Stream.of(failure(row))),
                        new Means(rows.stream().map(Sweep::line).toList(), baseline()).omissions().stream())
                .flatMap(lines -> lines)
                .distinct()
                .toList();
    }

    /** A fault of the file itself names it already, and is the same for every codec. */
    private static String failure(Row row) {
        return row.failure.contains(row.file) ? row.failure : row.file + " by " + row.codec + ": " + row.failure;
    }

    private String baseline() {
        return Stream.of(Stream.ofNullable(baseline), methods.keySet().stream(), codecs.keySet().stream())
                .flatMap(names -> names)
                .filter(codecs::containsKey)
                .findFirst()
                .orElse("");
    }

    private List<Task> tasks(Path folder) throws IOException {
        Path decodes = folder.resolve(Decodes.FOLDER);
        List<AudioFiles.Found> files = AudioFiles.find(corpus, decodes);
        Map<Path, Long> uses =
                files.stream().collect(Collectors.groupingBy(AudioFiles.Found::name, Collectors.counting()));
        List<String> labels = files.stream()
                .map(found -> (uses.getOrDefault(found.name(), 0L) > 1 ? found.file() : found.name()).toString())
                .toList();
        List<String> folders = Decodes.fileNames(labels);
        List<String> names = List.copyOf(codecs.keySet());
        List<String> stems = Decodes.fileNames(names);
        List<Task> tasks = new ArrayList<>();
        for (int f = 0; f < files.size(); f++) {
            String reference = folders.get(f) + "/reference.wav";
            for (int c = 0; c < names.size(); c++) {
                Contender codec = Objects.requireNonNull(codecs.get(names.get(c)));
                for (double kbps : bitrates) {
                    String stem = folders.get(f) + "/" + stems.get(c) + "-" + Numbers.text(kbps) + ".";
                    tasks.add(new Task(
                            files.get(f).file(),
                            codec,
                            new KeptDecode(labels.get(f), names.get(c), kbps, 0, 0, reference, stem + "wav"),
                            new Decodes.Places(
                                    decodes.resolve(reference),
                                    decodes.resolve(stem + codec.extension()),
                                    decodes.resolve(stem + "wav"))));
                }
            }
        }
        return tasks;
    }

    private Row row(Task task, Journal journal, boolean keeping, int all) {
        KeptDecode what = task.kept;
        Row row;
        boolean known = false;
        try {
            Trial trial = Trial.run(task.file, task.codec, what.requestedKbps(), journal, keeping ? task.places : null);
            known = trial.reused();
            row = new Row(what.file(), what.codec(), what.requestedKbps(), trial.figures(), "", trial.remarks(what));
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            row = new Row(
                    what.file(),
                    what.codec(),
                    what.requestedKbps(),
                    Map.of(),
                    String.valueOf(e.getMessage()),
                    List.of());
        }
        String figures = (Double.isNaN(row.get("odg")) ? "" : Numbers.format("ODG %.2f, ", row.get("odg")))
                + Numbers.format("NMR %.1f dB", row.get("nmrDb"))
                + (known ? ", from before" : "");
        synchronized (journal) {
            done++;
            reused += known ? 1 : 0;
            progress.accept("[" + done + "/" + all + "] " + row.file + ", " + row.codec + ", "
                    + Numbers.text(row.requestedKbps) + " kbit/s: " + (row.failure.isEmpty() ? figures : row.failure));
        }
        return row;
    }

    private static SweepRow line(Row row) {
        return new SweepRow(row.file, row.codec, row.requestedKbps, row.figures, row.failure);
    }
}
