package dev.polyband.coding.internal.sweep;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import dev.polyband.Bank;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * What the sweeps into a folder have measured and written. All of it is filed by content, in the folder {@code journal}, so none of it
 * can go stale. For any number of threads.
 */
public final class Journal {
    /**
     * What was measured of one decode.
     *
     * @param gain the codec's fixed gain, which was taken off first; 1 if it has none
     * @param figures by their columns
     */
    public record Verdict(double gain, Map<String, Double> figures, List<String> warnings) {}

    private static final Gson GSON =
            new GsonBuilder().serializeSpecialFloatingPointValues().create();

    /** Stands for the code that measures, so that another build of Polyband reads none of this one's verdicts. */
    private static final String BUILD = build();

    private final Path folder;

    /** Verdicts of this very run do not count as earlier ones, or the count would depend on the order of the threads. */
    private final Set<String> added = new HashSet<>();

    public Journal(Path sweepFolder) {
        folder = sweepFolder.resolve("journal");
    }

    private static String build() {
        try {
            List<Path> code = new ArrayList<>();
            for (Class<?> type : List.of(Journal.class, Bank.class)) {
                try (Stream<Path> files = Files.walk(Path.of(
                        type.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
                    files.filter(Files::isRegularFile).sorted().forEach(code::add);
                }
            }
            return digest("", code.stream().distinct().toList());
        } catch (IOException | URISyntaxException | RuntimeException unreadable) {
            return UUID.randomUUID().toString();
        }
    }

    private static String digest(String start, List<Path> files) throws IOException {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(start.getBytes(StandardCharsets.UTF_8));
            for (Path file : files) {
                try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
                    in.transferTo(OutputStream.nullOutputStream());
                }
            }
            return HexFormat.of().formatHex(digest.digest(), 0, 16);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every Java has SHA-256", e);
        }
    }

    /** Returns a name for all that a verdict depends on, with the rules by which it is judged. */
    public String key(Path original, Path decode, String rules) throws IOException {
        return digest(BUILD + rules, List.of(original, decode)) + ".json";
    }

    /** Returns an earlier run's verdict. One that cannot be read is worked out again. */
    public synchronized Optional<Verdict> find(String key) {
        try {
            return Optional.ofNullable(GSON.fromJson(Files.readString(folder.resolve(key)), Verdict.class))
                    .filter(verdict -> verdict.figures() != null && verdict.warnings() != null && !added.contains(key));
        } catch (IOException | JsonParseException e) {
            return Optional.empty();
        }
    }

    /** A failure is unchecked, since it is the folder's and not one row's. */
    public synchronized void add(String key, Verdict verdict) {
        try {
            added.add(key);
            write(folder.resolve(key), GSON.toJson(verdict));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Another process may be writing the same file, and then writes the same text. */
    private static void write(Path file, String text) throws IOException {
        try {
            Folders.write(file, text);
        } catch (IOException e) {
            if (!Files.isRegularFile(file) || !Files.readString(file).equals(text)) {
                throw e;
            }
        }
    }

    /** Copies a file into the sweep's folder, as one that a later sweep may replace, and no more open than its source. */
    public synchronized void keep(Path from, Path to, Path source) throws IOException {
        own(from);
        Folders.copy(from, to, source);
    }

    void own(Path file) throws IOException {
        Path mark = mark(file);
        if (!Files.exists(mark)) {
            write(mark, "");
        }
    }

    /** Tells whether a file is as a sweep wrote it. */
    boolean owns(Path file) throws IOException {
        return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && Files.exists(mark(file));
    }

    private Path mark(Path file) throws IOException {
        return folder.resolve(digest("", List.of(file)) + ".kept");
    }
}
