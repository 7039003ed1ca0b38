package dev.polyband.coding;

import dev.polyband.coding.internal.sweep.Command;
import dev.polyband.coding.internal.sweep.Decodes;
import dev.polyband.coding.internal.sweep.ExternalCodec;
import dev.polyband.coding.internal.sweep.Folders;
import dev.polyband.coding.internal.sweep.Journal;
import dev.polyband.coding.internal.sweep.KeptDecode;
import dev.polyband.coding.internal.sweep.Means;
import dev.polyband.coding.internal.sweep.SweepReport;
import dev.polyband.coding.internal.sweep.SweepRow;
import dev.polyband.coding.internal.sweep.SweepTables;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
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
 *         .addCommand("mine", "python3 mine.py {in} {out} {coded} {kbps}")
 *         .bitrates(64, 128)
 *         .run(Path.of("results"));
 * }</pre>
 */
public final class Sweep {
    /**
     * One file through one codec at one rate.
     *
     * @param requestedKbps NaN for a program or a folder that takes no rate
     * @param figures by their columns in {@code results.csv}, such as {@code kbps}, {@code snrDb} and {@code odg}
     * @param size whether the figures of its rate were counted or estimated
     * @param failure empty, or why there are no figures
     * @param warnings what was wrong with the file, or limits what its figures mean
     */
    public record Row(
            String file,
            String codec,
            double requestedKbps,
            Map<String, Double> figures,
            Decode.Size size,
            String failure,
            List<String> warnings) {
        /** Returns NaN for a figure that the row lacks. */
        public double get(String column) {
            return figures.getOrDefault(column, Double.NaN);
        }
    }

    /** A codec, with the extension of its kept files. One that takes no rate has one row a file. */
    private record Entry(BiFunction<Corpus, Corpus.Item, Coder> coder, String extension, boolean takesRate) {}

    private record Task(SweepJob job, Coder coder) {}

    private static final String PAGE = "index.html";

    private final List<Path> corpus;
    private final Map<String, Entry> codecs = new LinkedHashMap<>();

    /** For each outside codec that cannot be run, why not. */
    private final Map<String, String> absent = new LinkedHashMap<>();

    private final Map<String, String> methods = new LinkedHashMap<>();
    private final List<String> byFfmpeg = new ArrayList<>();
    private final List<Command> commands = new ArrayList<>();
    private final List<Path> decoded = new ArrayList<>();
    private double timeoutSeconds = Double.NaN;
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

    /** Adds a {@link Codec}, or any function of your own. */
    public Sweep add(String name, Coder coder) {
        return add(name, new Entry((all, item) -> coder, coder instanceof Codec ? "pbc" : "bin", true));
    }

    private Sweep add(String name, Entry entry) {
        requireNew(name);
        codecs.put(name, entry);
        return this;
    }

    /**
     * Adds a program, which reads the WAV file {@code {in}}, aims at {@code {kbps}}, and writes its decode to {@code {out}} and its
     * code to {@code {coded}}. Quotes hold a word together, and no shell is involved.
     */
    public Sweep addCommand(String name, String commandLine) {
        Command command = new Command(commandLine);
        add(name, new Entry((all, item) -> Coders.of(command, timeoutSeconds), "bin", command.takesRate()));
        commands.add(command);
        methods.put(name, commandLine);
        return this;
    }

    /**
     * Adds a folder of decodes that are named as {@link Corpus} says. Its name may hold {@code {kbps}}, for a folder a rate. A decode's
     * size is that of the {@code .bin} or lossy file of its name, if there is one.
     */
    public Sweep addDecoded(String name, Path folder) {
        boolean takesRate = folder.toString().contains(Command.RATE);
        add(name, new Entry((all, item) -> Coders.of(folder, all, item), "bin", takesRate));
        decoded.add(folder);
        methods.put(name, "Decoded beforehand, in " + folder);
        return this;
    }

    /** Sets how long a program may take for one row; by default 60 s, and ten times the audio's length. */
    public Sweep timeout(double seconds) {
        if (!(seconds > 0)) {
            throw new IllegalArgumentException("the timeout must be above 0 s, not " + Numbers.text(seconds));
        }
        timeoutSeconds = seconds;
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
            codecs.put(name, new Entry((all, item) -> Coders.of(codec), codec.extension(), true));
            byFfmpeg.add(name);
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

    /** Names the codec, which must have been added, that the others are set against; by default FFmpeg's first, or the first. */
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
        return runOn(folder, null);
    }

    /** The Python package gives a function from the texts of all {@linkplain SweepJob jobs} to those of their outcomes. */
    private List<Row> runOn(Path folder, @Nullable UnaryOperator<List<String>> workers) throws IOException {
        boolean keeping = keeps || Decodes.areIn(folder);
        List<Task> tasks = tasks(folder, keeping);
        List<SweepJob> jobs = tasks.stream().map(Task::job).toList();
        Folders.requireNoRecordings(pagesAndTables(folder));
        Journal journal = new Journal(folder);
        if (keeping) {
            Decodes.prepare(
                    folder,
                    journal,
                    jobs.stream().map(SweepJob::places).toList(),
                    jobs.stream().map(SweepJob::file).toList());
        }
        Folders.create(folder);
        commands.forEach(Command::reset);
        done = 0;
        reused = 0;
        try {
            Stream<SweepJob.Outcome> outcomes = workers == null
                    ? tasks.parallelStream().map(task -> task.job.run(task.coder, journal))
                    : workers.apply(jobs.stream().map(SweepJob.GSON::toJson).toList()).stream()
                            .map(text -> SweepJob.GSON.fromJson(text, SweepJob.Outcome.class));
            List<Row> rows =
                    outcomes.map(outcome -> counted(outcome, jobs.size())).toList();
            List<SweepRow> lines = rows.stream().map(Sweep::line).toList();
            Means means = new Means(lines, baseline());
            SweepTables.write(lines, means, folder);
            Map<String, String> facts = new LinkedHashMap<>(methods);
            facts.put("Reused", reuse());
            Folders.write(folder.resolve(PAGE), SweepReport.page(lines, means, facts, warnings(rows)));
            if (keeping) {
                keepOriginals(jobs, rows, journal);
                Decodes.writeIndex(
                        IntStream.range(0, rows.size())
                                .filter(i -> rows.get(i).failure.isEmpty())
                                .mapToObj(i -> jobs.get(i)
                                        .kept()
                                        .at(rows.get(i).get("kbps"), rows.get(i).get("payloadKbps")))
                                .toList(),
                        folder);
            }
            return rows;
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    /** All the rows of a file share its copy, so none of their jobs writes it. */
    private static void keepOriginals(List<SweepJob> jobs, List<Row> rows, Journal journal) throws IOException {
        Map<Path, Path> originals = new HashMap<>();
        IntStream.range(0, rows.size())
                .filter(i -> rows.get(i).failure.isEmpty())
                .mapToObj(jobs::get)
                .forEach(job -> originals.put(job.places().reference(), job.file()));
        for (Map.Entry<Path, Path> copy : originals.entrySet()) {
            try (Clip clip = Clip.of(copy.getValue())) {
                journal.keep(clip.wav(), copy.getKey(), copy.getValue());
            }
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
        return Stream.of(Stream.ofNullable(baseline), byFfmpeg.stream(), codecs.keySet().stream())
                .flatMap(names -> names)
                .filter(codecs::containsKey)
                .findFirst()
                .orElse("");
    }

    private List<Task> tasks(Path folder, boolean keeping) throws IOException {
        Path decodes = folder.resolve(Decodes.FOLDER);
        Corpus all = new Corpus(corpus, decodes);
        List<Corpus.Item> files = originals(all);
        Map<Path, Long> uses = files.stream().collect(Collectors.groupingBy(Corpus.Item::name, Collectors.counting()));
        List<String> labels = files.stream()
                .map(found -> (uses.getOrDefault(found.name(), 0L) > 1 ? found.file() : found.name()).toString())
                .toList();
        if (!decoded.isEmpty() && uses.size() < files.size()) {
            throw new IllegalArgumentException(
                    "two originals have one name, so a folder of decodes cannot tell them apart; name the folder above both");
        }
        List<String> folders = Decodes.fileNames(labels);
        List<String> names = List.copyOf(codecs.keySet());
        List<String> stems = Decodes.fileNames(names);
        List<Task> tasks = new ArrayList<>();
        for (int f = 0; f < files.size(); f++) {
            String reference = folders.get(f) + "/reference.wav";
            for (int c = 0; c < names.size(); c++) {
                Entry codec = Objects.requireNonNull(codecs.get(names.get(c)));
                for (double kbps : codec.takesRate ? bitrates : new double[] {Double.NaN}) {
                    String stem = folders.get(f) + "/" + stems.get(c) + "-"
                            + (codec.takesRate ? Numbers.text(kbps) : "fixed") + ".";
                    SweepJob job = new SweepJob(
                            files.get(f).file(),
                            new KeptDecode(labels.get(f), names.get(c), kbps, 0, 0, reference, stem + "wav"),
                            new Decodes.Places(
                                    decodes.resolve(reference),
                                    decodes.resolve(stem + codec.extension()),
                                    decodes.resolve(stem + "wav")),
                            folder,
                            keeping);
                    tasks.add(new Task(job, codec.coder.apply(all, files.get(f))));
                }
            }
        }
        return tasks;
    }

    /** Leaves out the folders of decodes that lie inside the corpus. */
    private List<Corpus.Item> originals(Corpus all) throws IOException {
        List<Corpus.Item> items = new ArrayList<>(all.items());
        for (Path folder : decoded) {
            List<Path> places = Arrays.stream(bitrates)
                    .mapToObj(kbps -> Coders.at(folder, kbps))
                    .filter(Files::isDirectory)
                    .map(place -> place.toAbsolutePath().normalize())
                    .toList();
            if (places.isEmpty()) {
                throw new IOException("there is no folder of decodes " + Coders.at(folder, bitrates[0])
                        + (folder.toString().contains(Command.RATE)
                                ? "; give --bitrates the rates that there are"
                                : ""));
            }
            items.removeIf(item -> places.stream().anyMatch(item::liesInSubfolder));
        }
        return items;
    }

    private synchronized Row counted(SweepJob.Outcome outcome, int all) {
        KeptDecode what = outcome.kept();
        Row row = new Row(
                what.file(),
                what.codec(),
                what.requestedKbps(),
                outcome.figures(),
                outcome.size(),
                outcome.failure(),
                outcome.warnings());
        String figures = (Double.isNaN(row.get("odg")) ? "" : Numbers.format("ODG %.2f, ", row.get("odg")))
                + Numbers.format("NMR %.1f dB", row.get("nmrDb"))
                + (outcome.reused() ? ", from before" : "");
        done++;
        reused += outcome.reused() ? 1 : 0;
        progress.accept("[" + done + "/" + all + "] " + row.file + ", " + row.codec
                + (Double.isNaN(row.requestedKbps) ? "" : ", " + Numbers.text(row.requestedKbps) + " kbit/s")
                + ": " + (row.failure.isEmpty() ? figures : row.failure));
        return row;
    }

    private static SweepRow line(Row row) {
        String size = row.failure.isEmpty() ? row.size.name().toLowerCase(Locale.ROOT) : "";
        return new SweepRow(row.file, row.codec, row.requestedKbps, row.figures, size, row.failure);
    }
}
