package dev.polyband.coding;

import dev.polyband.Encoding;
import dev.polyband.coding.internal.Journal;
import dev.polyband.coding.internal.SweepReport;
import dev.polyband.coding.internal.SweepReport.Figure;
import dev.polyband.io.Banks;
import dev.polyband.io.internal.AudioFiles;
import dev.polyband.reports.internal.Numbers;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Codes a corpus with several codecs at several rates, on all cores, and writes {@code results.csv} and {@code index.html} to a
 * folder. Run again, it skips what that folder's journal holds for the same file, name, bank and rate; so give a changed model,
 * allocator or quantiser a new name.
 *
 * <pre>{@code
 * List<Sweep.Row> rows = new Sweep(List.of(Path.of("takes")))
 *         .add("cosine", Codec.of(Banks.preset("cosine-32")))
 *         .bitrates(64, 128)
 *         .run(Path.of("results"));
 * }</pre>
 */
public final class Sweep {
    /** One file through one codec at one rate. {@code failure} is empty, or says why there are no figures. */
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
            String failure) {}

    private record Task(AudioFiles.Found found, String name, Codec codec, double kbps, String key) {}

    private final List<Path> corpus;
    private final Map<String, Codec> codecs = new LinkedHashMap<>();
    private double[] bitrates = {64, 96, 128, 192};
    private Consumer<String> progress = line -> {};

    /** Starts on audio files, or folders of them. */
    public Sweep(List<Path> filesAndFolders) {
        corpus = List.copyOf(filesAndFolders);
    }

    public Sweep add(String name, Codec codec) {
        if (codecs.putIfAbsent(name, codec) != null) {
            throw new IllegalArgumentException("the sweep has two codecs named " + name);
        }
        return this;
    }

    /** Sets the rates in kbit/s; by default 64, 96, 128 and 192. */
    public Sweep bitrates(double... kilobitsPerSecond) {
        Arrays.stream(kilobitsPerSecond).forEach(Codec::checkRate);
        bitrates = Arrays.stream(kilobitsPerSecond).sorted().distinct().toArray();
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
                    .map(task -> {
                        Optional<Row> known = journal.find(task.key);
                        Row row = known.orElseGet(() -> measure(task));
                        synchronized (done) {
                            if (known.isEmpty() && row.failure.isEmpty()) {
                                journal.add(task.key, row);
                            }
                            progress.accept("[" + done.incrementAndGet() + "/" + tasks.size() + "] " + row.file + ", "
                                    + row.codec + ", " + Numbers.text(task.kbps) + " kbit/s: "
                                    + (row.failure.isEmpty()
                                            ? Numbers.format("NMR %.1f dB", row.nmrDb)
                                                    + (known.isPresent() ? ", from before" : "")
                                            : row.failure));
                        }
                        return row;
                    })
                    .toList();
            SweepReport.write(rows.stream().map(Sweep::line).toList(), folder);
            return rows;
        } catch (UncheckedIOException e) {
            throw Objects.requireNonNull(e.getCause());
        }
    }

    private List<Task> tasks(Path folder) throws IOException {
        Map<String, Integer> banks = new HashMap<>();
        codecs.forEach(
                (name, codec) -> banks.put(name, Banks.toJson(codec.bank()).hashCode()));
        List<Task> tasks = new ArrayList<>();
        for (AudioFiles.Found found : AudioFiles.find(corpus, folder)) {
            File file = found.file().toFile();
            codecs.forEach((name, codec) -> Arrays.stream(bitrates)
                    .forEach(kbps -> tasks.add(new Task(
                            found,
                            name,
                            codec,
                            kbps,
                            Arrays.asList(found.name(), file.length(), file.lastModified(), name, banks.get(name), kbps)
                                    .toString()))));
        }
        return tasks;
    }

    private static Row measure(Task task) {
        String file = task.found.name().toString();
        try (Scratch pbc = new Scratch(".pbc");
                Scratch wav = new Scratch(".wav")) {
            Codec.Encoded encoded = task.codec.encode(task.found.file(), pbc.path, task.kbps);
            Codec.decode(pbc.path, wav.path, Encoding.F32);
            Comparison.Figures figures =
                    Comparison.of(task.found.file(), wav.path).overall();
            if (encoded.frames() == 0) {
                throw new IOException("it holds no audio");
            }
            return new Row(
                    file,
                    task.name,
                    task.kbps,
                    encoded.kilobitsPerSecond(),
                    figures.snrDb(),
                    figures.segmentalSnrDb(),
                    figures.nmrDb(),
                    figures.disturbedShare(),
                    encoded.codingGainDb(),
                    encoded.perceptualEntropy(),
                    "");
        } catch (IOException | IllegalArgumentException e) {
            return failed(task, String.valueOf(e.getMessage()));
        }
    }

    private static Row failed(Task task, String reason) {
        return new Row(task.found.name().toString(), task.name, task.kbps, 0, 0, 0, 0, 0, 0, 0, reason);
    }

    private static SweepReport.Line line(Row row) {
        Map<Figure, Double> figures = Map.of(
                Figure.KBPS, row.kbps,
                Figure.SNR, row.snrDb,
                Figure.SEGMENTAL_SNR, row.segmentalSnrDb,
                Figure.NMR, row.nmrDb,
                Figure.DISTURBED, row.disturbedShare,
                Figure.CODING_GAIN, row.codingGainDb,
                Figure.ENTROPY, row.perceptualEntropy);
        return new SweepReport.Line(row.file, row.codec, row.requestedKbps, figures, row.failure);
    }

    private static final class Scratch implements Closeable {
        final Path path;

        Scratch(String suffix) throws IOException {
            path = Files.createTempFile("polyband", suffix);
            path.toFile().deleteOnExit();
        }

        @Override
        public void close() throws IOException {
            Files.deleteIfExists(path);
        }
    }
}
