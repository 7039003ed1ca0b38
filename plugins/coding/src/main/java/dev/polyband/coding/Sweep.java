package dev.polyband.coding;

import dev.polyband.coding.internal.sweep.Figure;
import dev.polyband.coding.internal.sweep.Folders;
import dev.polyband.coding.internal.sweep.Journal;
import dev.polyband.coding.internal.sweep.Kept;
import dev.polyband.coding.internal.sweep.Line;
import dev.polyband.coding.internal.sweep.Means;
import dev.polyband.coding.internal.sweep.Outside;
import dev.polyband.coding.internal.sweep.SweepReport;
import dev.polyband.coding.internal.sweep.SweepTables;
import dev.polyband.io.internal.AudioFiles;
import dev.polyband.reports.internal.Numbers;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Codes a corpus with several codecs at several rates, on all cores, and writes tables and {@code index.html} to a folder. Run
 * again, it skips what that folder's journal holds for the same file, name, bank and rate; so give a changed model, allocator or
 * quantiser a new name.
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
     * @param kbps the coded file's whole size over the audio's length
     * @param codingGainDb NaN for an outside codec, as is {@code perceptualEntropy}
     * @param failure empty, or why there are no figures
     * @param peaq null after a failure, or if the file is too short or too quiet to be graded
     * @param warnings what was wrong with the file, or limits what its figures mean
     */
    public record Row(
            String file,
            String codec,
            double requestedKbps,
            double kbps,
            double snrDb,
            double segmentalSnrDb,
            double nmrDb,
            double disturbedShare,
            double codingGainDb,
            double perceptualEntropy,
            String failure,
            @Nullable Peaq peaq,
            @Nullable Peaq advancedPeaq,
            List<String> warnings) {

        /** Makes one without grades. */
        public Row(
                String file,
                String codec,
                double requestedKbps,
                double kbps,
                double snrDb,
                double segmentalSnrDb,
                double nmrDb,
                double disturbedShare,
                double codingGainDb,
                double perceptualEntropy,
                String failure) {
            this(
                    file,
                    codec,
                    requestedKbps,
                    kbps,
                    snrDb,
                    segmentalSnrDb,
                    nmrDb,
                    disturbedShare,
                    codingGainDb,
                    perceptualEntropy,
                    failure,
                    null,
                    null,
                    List.of());
        }
    }

    private record Task(Path file, Contender codec, Kept kept, Trial.Places places, String key) {
        /** A row of a sweep that keeps its decodes holds only while the decode is the one that it was measured on. */
        String keyOfKept() {
            File decode = places.decode().toFile();
            return key
                    + List.of(
                            decode.length(),
                            decode.lastModified(),
                            places.reference().toFile().exists());
        }
    }

    private final List<Path> corpus;
    private final Map<String, Contender> codecs = new LinkedHashMap<>();

    /** For each outside codec that cannot be run, why not. */
    private final Map<String, String> absent = new LinkedHashMap<>();

    private final Map<String, String> methods = new LinkedHashMap<>();
    private double[] bitrates = {64, 96, 128, 192};
    private @Nullable String baseline;
    private boolean keeps;
    private Consumer<String> progress = line -> {};

    /** Starts on audio files, or folders of them. */
    public Sweep(List<Path> filesAndFolders) {
        corpus = List.copyOf(filesAndFolders);
    }

    public Sweep add(String name, Codec codec) {
        requireNew(name);
        codecs.put(name, new Contender.Own(codec));
        return this;
    }

    /**
     * Adds someone else's codec, which FFmpeg runs: {@code opus}, {@code opus-vbr}, {@code vorbis}, {@code aac}, {@code mp3} or
     * {@code mp2}. One that cannot be run here is left out, and {@link #warnings} names it.
     */
    public Sweep addOutside(String name) {
        if (!Outside.names().contains(name)) {
            throw new IllegalArgumentException(
                    "there is no outside codec '" + name + "'; they are " + String.join(", ", Outside.names()));
        }
        requireNew(name);
        try {
            Outside codec = Outside.find(name);
            String method = codec.call() + ", by " + Outside.version();
            codecs.put(name, new Contender.Foreign(codec, method));
            methods.put(name, method);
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

    /** Keeps the originals, the coded files and their decodes in the folder {@code decodes}, as {@link ListeningTest} needs. */
    public Sweep keepDecodes() {
        keeps = true;
        return this;
    }

    /** Sets who hears a line for each row that is done, from one thread at a time. */
    public Sweep progress(Consumer<String> listener) {
        progress = listener;
        return this;
    }

    /** Returns all the rows. A file that fails does not stop the others. */
    public List<Row> run(Path folder) throws IOException {
        List<Task> tasks = tasks(folder);
        try (Journal<Row> journal = new Journal<>(folder, Row.class)) {
            AtomicInteger done = new AtomicInteger();
            List<Row> rows = tasks.parallelStream()
                    .map(task -> row(task, journal, done, tasks.size()))
                    .toList();
            List<Line> lines = rows.stream().map(Sweep::line).toList();
            Means means = new Means(lines, baseline());
            SweepTables.write(lines, means, folder);
            Folders.write(folder.resolve("index.html"), SweepReport.page(lines, means, methods, warnings(rows)));
            if (keeps) {
                Kept.writeIndex(
                        IntStream.range(0, rows.size())
                                .filter(i -> rows.get(i).failure.isEmpty())
                                .mapToObj(i -> tasks.get(i).kept)
                                .toList(),
                        folder);
            }
            return rows;
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    /** Returns the means and the BD-rates of the rows that {@link #run} gave, as tables for people. */
    public String summary(List<Row> rows) {
        return SweepReport.text(new Means(rows.stream().map(Sweep::line).toList(), baseline()));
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
        List<AudioFiles.Found> files = AudioFiles.find(corpus, folder);
        List<String> folders = Kept.fileNames(
                files.stream().map(found -> found.name().toString()).toList());
        List<String> names = List.copyOf(codecs.keySet());
        List<String> stems = Kept.fileNames(names);
        Path decodes = folder.resolve(Kept.FOLDER);
        List<Task> tasks = new ArrayList<>();
        for (int f = 0; f < files.size(); f++) {
            AudioFiles.Found found = files.get(f);
            File file = found.file().toFile();
            String reference = folders.get(f) + "/reference.wav";
            for (int c = 0; c < names.size(); c++) {
                Contender codec = Objects.requireNonNull(codecs.get(names.get(c)));
                for (double kbps : bitrates) {
                    String stem = folders.get(f) + "/" + stems.get(c) + "-" + Numbers.text(kbps) + ".";
                    tasks.add(new Task(
                            found.file(),
                            codec,
                            new Kept(found.name().toString(), names.get(c), kbps, reference, stem + "wav"),
                            new Trial.Places(
                                    decodes.resolve(reference),
                                    decodes.resolve(stem + codec.extension()),
                                    decodes.resolve(stem + "wav")),
                            List.of(
                                            found.name(),
                                            file.length(),
                                            file.lastModified(),
                                            names.get(c),
                                            codec.fingerprint(),
                                            kbps)
                                    .toString()));
                }
            }
        }
        return tasks;
    }

    private Row row(Task task, Journal<Row> journal, AtomicInteger done, int all) {
        Optional<Row> known = journal.find(keeps ? task.keyOfKept() : task.key);
        Row row = known.orElseGet(() -> measure(task));
        synchronized (journal) {
            if (known.isEmpty() && row.failure.isEmpty()) {
                journal.add(task.key, row);
                if (keeps) {
                    journal.add(task.keyOfKept(), row);
                }
            }
            String figures = (row.peaq == null ? "" : Numbers.format("ODG %.2f, ", row.peaq.odg()))
                    + Numbers.format("NMR %.1f dB", row.nmrDb)
                    + (known.isPresent() ? ", from before" : "");
            progress.accept("[" + done.incrementAndGet() + "/" + all + "] " + row.file + ", " + row.codec + ", "
                    + Numbers.text(row.requestedKbps) + " kbit/s: " + (row.failure.isEmpty() ? figures : row.failure));
        }
        return row;
    }

    private Row measure(Task task) {
        Kept what = task.kept;
        try {
            Trial trial = Trial.run(task.file, task.codec, what.requestedKbps(), keeps ? task.places : null);
            Comparison comparison = trial.comparison();
            Comparison.Figures figures = comparison.overall();
            return new Row(
                    what.file(),
                    what.codec(),
                    what.requestedKbps(),
                    trial.kbps(),
                    figures.snrDb(),
                    figures.segmentalSnrDb(),
                    figures.nmrDb(),
                    figures.disturbedShare(),
                    trial.insight().codingGainDb(),
                    trial.insight().perceptualEntropy(),
                    "",
                    comparison.peaq(),
                    comparison.advancedPeaq(),
                    trial.remarks(what.file(), what.codec()));
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            return new Row(
                    what.file(),
                    what.codec(),
                    what.requestedKbps(),
                    0,
                    0,
                    0,
                    0,
                    0,
                    0,
                    0,
                    String.valueOf(e.getMessage()));
        }
    }

    private static Line line(Row row) {
        Map<Figure, Double> figures = new EnumMap<>(Map.of(
                Figure.KBPS, row.kbps,
                Figure.SNR, row.snrDb,
                Figure.SEGMENTAL_SNR, row.segmentalSnrDb,
                Figure.NMR, row.nmrDb,
                Figure.DISTURBED, row.disturbedShare,
                Figure.CODING_GAIN, row.codingGainDb,
                Figure.ENTROPY, row.perceptualEntropy));
        if (row.peaq != null) {
            figures.putAll(Map.of(Figure.ODG, row.peaq.odg(), Figure.DI, row.peaq.di()));
        }
        if (row.advancedPeaq != null) {
            figures.putAll(
                    Map.of(Figure.ADVANCED_ODG, row.advancedPeaq.odg(), Figure.ADVANCED_DI, row.advancedPeaq.di()));
        }
        return new Line(
                row.file,
                row.codec,
                row.requestedKbps,
                figures,
                row.peaq == null ? Map.of() : row.peaq.movs(),
                row.failure);
    }
}
