package dev.polyband.coding;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import dev.polyband.coding.internal.sweep.Decodes;
import dev.polyband.coding.internal.sweep.Journal;
import dev.polyband.coding.internal.sweep.KeptDecode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The work for one row of a sweep into a folder. As text, it can go to any machine that sees the same files. */
record SweepJob(Path file, KeptDecode kept, Decodes.Places places, Path folder, boolean keeps) {
    /** {@code reused} tells whether the figures are from the journal. */
    record Outcome(
            KeptDecode kept,
            Map<String, Double> figures,
            Decode.Size size,
            String failure,
            List<String> warnings,
            boolean reused) {}

    static final Gson GSON = new GsonBuilder()
            .serializeSpecialFloatingPointValues()
            .registerTypeHierarchyAdapter(
                    Path.class, (JsonSerializer<Path>) (path, type, context) -> new JsonPrimitive(path.toString()))
            .registerTypeHierarchyAdapter(
                    Path.class, (JsonDeserializer<Path>) (text, type, context) -> Path.of(text.getAsString()))
            .create();

    /** Goes from a job's text to its outcome's, for the Python package. */
    static String runText(String text, Coder coder) {
        SweepJob job = GSON.fromJson(text, SweepJob.class);
        return GSON.toJson(job.run(coder, new Journal(job.folder)));
    }

    Outcome run(Coder coder, Journal journal) {
        try {
            Measurement result = Measurement.run(file, coder, kept.requestedKbps(), journal, keeps ? places : null);
            return new Outcome(kept, result.figures(), result.size(), "", result.remarks(kept), result.reused());
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            if (keeps) {
                Decodes.withdraw(places);
            }
            return new Outcome(kept, Map.of(), Decode.Size.UNKNOWN, String.valueOf(e.getMessage()), List.of(), false);
        }
    }
}
