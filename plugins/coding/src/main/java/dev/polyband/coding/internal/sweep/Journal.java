package dev.polyband.coding.internal.sweep;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import com.google.gson.reflect.TypeToken;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The rows that a sweep has finished, a line of JSON each. A line that was cut off is passed over. */
public final class Journal<R> implements Closeable {
    private static final int VERSION = 2;

    private record Entry<T>(int version, String key, T row) {}

    private final Gson gson =
            new GsonBuilder().serializeSpecialFloatingPointValues().create();
    private final Map<String, R> rows = new HashMap<>();
    private final Type entryType;
    private final Path folder;
    private final OutputStream out;

    public Journal(Path folder, Class<R> rowType) throws IOException {
        this.folder = folder;
        entryType = TypeToken.getParameterized(Entry.class, rowType).getType();
        Path file = folder.resolve("journal.jsonl");
        try {
            Files.createDirectories(folder);
            out = Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            new String(Files.readAllBytes(file), StandardCharsets.UTF_8).lines().forEach(this::load);
        } catch (IOException e) {
            throw Folders.cannotWrite(file, e);
        }
    }

    private void load(String line) {
        try {
            Entry<R> entry = gson.fromJson(line, entryType);
            if (entry != null && entry.version == VERSION) {
                rows.put(entry.key, entry.row);
            }
        } catch (JsonParseException cutOff) {
            // Its row is worked out again.
        }
    }

    public Optional<R> find(String key) {
        return Optional.ofNullable(rows.get(key));
    }

    /** The cause of what it throws names the folder. */
    public void add(String key, R row) {
        try {
            out.write(("\n" + gson.toJson(new Entry<>(VERSION, key, row), entryType)).getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(Folders.cannotWrite(folder, e));
        }
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
