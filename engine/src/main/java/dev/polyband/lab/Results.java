package dev.polyband.lab;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.polyband.internal.FileErrors;
import dev.polyband.internal.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Results as JSON: an array of rows, each with the format's version and the fields of its trial and cost beside its own. */
public final class Results {
    private static final int VERSION = 1;
    private static final List<String> PARTS = List.of("trial", "cost");
    private static final String FOREIGN = "it is not the output of `polyband bench --json`";
    private static final Gson GSON =
            new GsonBuilder().serializeNulls().disableHtmlEscaping().create();

    private Results() {}

    public static String toJson(List<Result> results) {
        JsonArray rows = new JsonArray();
        for (Result result : results) {
            JsonObject nested = GSON.toJsonTree(result).getAsJsonObject();
            JsonObject row = new JsonObject();
            row.addProperty("version", VERSION);
            PARTS.forEach(part ->
                    row.asMap().putAll(nested.remove(part).getAsJsonObject().asMap()));
            row.asMap().putAll(nested.asMap());
            rows.add(row);
        }
        return GSON.toJson(rows);
    }

    public static List<Result> read(Path file) throws IOException {
        try {
            List<Result> results = new ArrayList<>();
            for (JsonElement row : JsonParser.parseString(TextFiles.read(file)).getAsJsonArray()) {
                results.add(parse(row.getAsJsonObject()));
            }
            return results;
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        } catch (RuntimeException e) { // Gson has several kinds for text of another shape.
            throw FileErrors.cannotRead(file, new IOException(FOREIGN, e));
        }
    }

    private static Result parse(JsonObject row) throws IOException {
        if (!row.has("nanosPerSample") || !(row.get("nanosPerSample").getAsDouble() > 0)) {
            throw new IOException(FOREIGN);
        }
        if (!row.has("version")) {
            throw new IOException("it is from Polyband 0.2.0 or before, whose rows say neither what ran nor how"
                    + " noisy it was; time that work again with this version");
        }
        FileErrors.requireVersion(row.get("version").getAsLong(), VERSION);
        JsonObject nested = row.deepCopy();
        PARTS.forEach(part -> nested.add(part, row));
        return GSON.fromJson(nested, Result.class);
    }
}
