package dev.polyband.coding.internal.sweep;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonParseException;
import dev.polyband.io.AudioReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** The folder in which a sweep keeps its audio. Its {@code index.json} lists the decodes, and is there only while it is true. */
public final class Decodes {
    public static final String FOLDER = "decodes";

    private static final String INDEX = "index.json";
    private static final String REMEDY = "; run the sweep again with --keep";

    /** Where the copy of an original, its coded file and its decode are to be kept. */
    public record Places(Path reference, Path coded, Path decode) {}

    private Decodes() {}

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

    private static Path index(Path sweepFolder) {
        return sweepFolder.resolve(FOLDER).resolve(INDEX);
    }

    /** Tells whether a sweep has kept its decodes in a folder. */
    public static boolean areIn(Path sweepFolder) {
        return !entriesIfAny(sweepFolder).isEmpty();
    }

    /** Refuses places that hold an input, or anything that no sweep has put there, and then withdraws the index. */
    public static void prepare(Path sweepFolder, Journal journal, List<Places> places, List<Path> inputs)
            throws IOException {
        Path index = index(sweepFolder);
        Folders.requireNoRecordings(List.of(index));
        Set<Path> read = new HashSet<>();
        for (Path input : inputs) {
            read.add(Files.isRegularFile(input) ? input.toRealPath() : input);
        }
        Set<Path> unmarked = unmarked(sweepFolder);
        for (Path file : places.stream()
                .flatMap(place -> Stream.of(place.reference, place.coded, place.decode))
                .distinct()
                .filter(file -> Files.exists(file, LinkOption.NOFOLLOW_LINKS))
                .toList()) {
            if (!(unmarked.contains(file) || journal.owns(file)) || read.contains(file.toRealPath())) {
                throw new IOException(file + " would be replaced, but it is an input or was not written by a sweep;"
                        + " move it, or name another folder");
            }
        }
        for (Path file : unmarked) {
            journal.own(file);
        }
        Files.deleteIfExists(index);
    }

    /** Deletes what an earlier sweep kept of a row, which {@link #prepare} has found to be a sweep's own. */
    public static void withdraw(Places places) {
        Stream.of(places.coded, places.decode).map(Path::toFile).forEach(File::delete);
    }

    /** Release 0.2.0 put nothing of its files in the journal. They are those that its index lists, and that are no newer. */
    private static Set<Path> unmarked(Path sweepFolder) throws IOException {
        Path folder = sweepFolder.resolve(FOLDER);
        long written = index(sweepFolder).toFile().lastModified();
        Set<Path> files = new HashSet<>();
        for (KeptDecode kept : entriesIfAny(sweepFolder)) {
            if (kept.kbps() == 0) {
                files.addAll(
                        List.of(folder.resolve(kept.reference()), coded(folder, kept), folder.resolve(kept.decode())));
            }
        }
        files.removeIf(file -> !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)
                || file.toFile().lastModified() > written);
        return files;
    }

    private static Path coded(Path folder, KeptDecode kept) {
        return folder.resolve(kept.decode()
                .replaceFirst("wav$", ExternalCodec.extensionOf(kept.codec()).orElse("pbc")));
    }

    public static void writeIndex(List<KeptDecode> all, Path sweepFolder) throws IOException {
        Folders.write(
                index(sweepFolder),
                new GsonBuilder()
                                .serializeSpecialFloatingPointValues()
                                .setPrettyPrinting()
                                .create()
                                .toJson(all) + "\n");
    }

    /** Returns the decodes. Release 0.2.0 listed no real rates, and so those are taken from the coded files' sizes. */
    public static List<KeptDecode> readIndex(Path sweepFolder) throws IOException {
        Path folder = sweepFolder.resolve(FOLDER);
        List<KeptDecode> all = new ArrayList<>();
        for (KeptDecode kept : entries(sweepFolder)) {
            if (kept.kbps() != 0) {
                all.add(kept);
                continue;
            }
            Path coded = coded(folder, kept);
            if (!Files.isRegularFile(coded)) {
                throw new IOException(coded + " is missing" + REMEDY);
            }
            try (AudioReader reference = AudioReader.open(folder.resolve(kept.reference()))) {
                double kbps = Files.size(coded)
                        / 125.0
                        * reference.info().sampleRateHz()
                        / reference.statedFrames().orElse(0);
                all.add(kept.at(kbps, kbps));
            }
        }
        return all;
    }

    private static List<KeptDecode> entriesIfAny(Path sweepFolder) {
        try {
            return entries(sweepFolder);
        } catch (IOException none) {
            return List.of();
        }
    }

    private static List<KeptDecode> entries(Path sweepFolder) throws IOException {
        Path index = index(sweepFolder);
        if (!Files.isRegularFile(index)) {
            throw new IOException(
                    Files.exists(sweepFolder.resolve(SweepTables.NAMES.get(0)))
                            ? "the sweep in " + sweepFolder + " kept no decodes, or did not finish" + REMEDY
                            : sweepFolder + " holds no sweep; `polyband sweep --keep -o FOLDER` makes one");
        }
        try {
            KeptDecode[] all = new Gson()
                    .fromJson(new String(Files.readAllBytes(index), StandardCharsets.UTF_8), KeptDecode[].class);
            for (KeptDecode kept : all == null ? new KeptDecode[0] : all) {
                if (kept == null
                        || kept.file() == null
                        || kept.codec() == null
                        || !isInside(kept.reference())
                        || !isInside(kept.decode())) {
                    throw new JsonParseException("an entry is incomplete");
                }
            }
            if (all == null || all.length == 0) {
                throw new IOException(index + " lists no decodes" + REMEDY);
            }
            return List.of(all);
        } catch (JsonParseException e) {
            throw new IOException(index + " is damaged" + REMEDY, e);
        }
    }

    private static boolean isInside(String name) {
        return name != null && name.matches("[^./\\\\:\\x00][^/\\\\:\\x00]*/[^/\\\\:\\x00]+");
    }
}
