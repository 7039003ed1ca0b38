package dev.polyband.coding.internal;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import dev.polyband.coding.Sweep;
import dev.polyband.internal.FileErrors;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The rows that a sweep has finished, a line of JSON each. A line that was cut off is passed over. */
public final class Journal implements Closeable {
    private static final int VERSION = 1;

    private record Entry(int version, String key, Sweep.Row row) {}

    private final Gson gson =
            new GsonBuilder().serializeSpecialFloatingPointValues().create();
    private final Map<String, Sweep.Row> rows = new HashMap<>();
    private final OutputStream out;

    public Journal(Path folder) throws IOException {
        Path file = folder.resolve("journal.jsonl");
        try {
            Files.createDirectories(folder);
            out = Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            new String(Files.readAllBytes(file), StandardCharsets.UTF_8).lines().forEach(this::load);
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    private void load(String line) {
        try {
            Entry entry = gson.fromJson(line, Entry.class);
            if (entry != null && entry.version == VERSION) {
                rows.put(entry.key, entry.row);
            }
        } catch (JsonParseException cutOff) {
            // Its row is worked out again.
        }
    }

    public Optional<Sweep.Row> find(String key) {
        return Optional.ofNullable(rows.get(key));
    }

    public void add(String key, Sweep.Row row) {
        try {
            out.write(("\n" + gson.toJson(new Entry(VERSION, key, row))).getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
