package dev.polyband.coding.internal.sweep;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * One decode that a sweep has kept. The list of them is {@code decodes/index.json}.
 *
 * @param file the original's name in the corpus
 * @param reference the copy of the original, and {@code decode} what became of it, both relative to that folder
 */
public record Kept(String file, String codec, double requestedKbps, String reference, String decode) {
    public static final String FOLDER = "decodes";

    private static final String INDEX = "index.json";

    /** Returns a name for a file or a folder for each of some labels. They differ even where the case of letters does not count. */
    public static List<String> fileNames(List<String> labels) {
        Set<String> taken = new HashSet<>(Set.of(INDEX));
        return labels.stream()
                .map(label -> {
                    String plain = label.replaceAll("[^\\p{L}\\p{N}._-]+|^\\.", "_");
                    plain = plain.substring(plain.offsetByCodePoints(
                            0, Math.max(0, plain.codePointCount(0, plain.length()) - 50)));
                    String name = plain;
                    for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
                        name = plain + "~" + copy;
                    }
                    return name;
                })
                .toList();
    }

    public static void writeIndex(List<Kept> all, Path sweepFolder) throws IOException {
        Folders.create(sweepFolder.resolve(FOLDER));
        Folders.write(
                sweepFolder.resolve(FOLDER).resolve(INDEX),
                new GsonBuilder().setPrettyPrinting().create().toJson(all) + "\n");
    }

    public static List<Kept> readIndex(Path sweepFolder) throws IOException {
        Path index = sweepFolder.resolve(FOLDER).resolve(INDEX);
        if (!Files.isRegularFile(index)) {
            throw new IOException(
                    Files.exists(sweepFolder.resolve("results.csv"))
                            ? "the sweep in " + sweepFolder + " kept no decodes; run it again with --keep"
                            : sweepFolder + " holds no sweep; `polyband sweep --keep -o FOLDER` makes one");
        }
        try {
            Kept[] all =
                    new Gson().fromJson(new String(Files.readAllBytes(index), StandardCharsets.UTF_8), Kept[].class);
            for (Kept kept : all == null ? new Kept[0] : all) {
                if (kept == null
                        || kept.file == null
                        || kept.codec == null
                        || !isInside(kept.reference)
                        || !isInside(kept.decode)) {
                    throw new JsonParseException("an entry is incomplete");
                }
            }
            if (all == null || all.length == 0) {
                throw new IOException(index + " lists no decodes; run the sweep again with --keep");
            }
            return List.of(all);
        } catch (JsonParseException e) {
            throw new IOException(index + " is damaged; run the sweep again with --keep", e);
        }
    }

    private static boolean isInside(String name) {
        return name != null && name.matches("[^./\\\\:\\x00][^/\\\\:\\x00]*/[^/\\\\:\\x00]+");
    }
}
