package dev.polyband.coding;

import dev.polyband.io.internal.AudioFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Finds the audio files that some names stand for, as {@code process} does, and what became of them in other folders. There a file
 * has its original's place and name, but for the extension: {@code a/b.flac} may become {@code a/b.wav} or {@code a/b.flac.wav}.
 * For any number of threads.
 */
public final class Corpus {
    /**
     * One audio file.
     *
     * @param name its path below the folder that was named, or else its bare name
     */
    public record Item(Path file, Path name) {
        /** Returns its name with another extension. */
        public Path renamed(String extension) {
            return name.resolveSibling(stem(name) + "." + extension);
        }

        /** Tells whether the search for it went down into a folder, which is absolute. */
        boolean liesInSubfolder(Path folder) {
            Path whole = file.toAbsolutePath().normalize();
            return whole.startsWith(folder) && whole.getNameCount() - folder.getNameCount() < name.getNameCount();
        }
    }

    private static final String PLAIN = "wav|wave|bwf|w64|rf64|aifc|aiff?|au|snd|caf|flac|wv";
    private static final String CODED = "mp[23]|aac|m4a|ac3|wma|og[ga]|opus|pbc";

    private final List<Path> named;
    private final Path except;
    private final List<Item> items;

    /** By folder, and then by a file's name without its extension. */
    private final Map<Path, Map<String, List<Path>>> listings = new HashMap<>();

    /** Finds the named files, and those in and below the named folders that are neither hidden nor in {@code except}. */
    public Corpus(List<Path> filesAndFolders, Path except) throws IOException {
        named = List.copyOf(filesAndFolders);
        this.except = except;
        items = AudioFiles.find(named, except).stream()
                .map(found -> new Item(found.file(), found.name()))
                .distinct()
                .toList();
    }

    public List<Item> items() {
        return items;
    }

    /** Returns the folders' files that hold audio but are left out, since their extension is a video's or unknown. */
    public List<Path> passedOver() throws IOException {
        return AudioFiles.passedOver(named, except);
    }

    /** Returns what became of an item in a folder. A lossy or {@code .pbc} file counts only if it has no decode beside it. */
    public Path counterpart(Item item, Path folder) throws IOException {
        List<Path> plain = find(item, folder, PLAIN);
        List<Path> found = plain.isEmpty() ? find(item, folder, CODED) : plain;
        if (found.isEmpty()) {
            throw new IOException(
                    "there is no audio file " + folder + folder.getFileSystem().getSeparator()
                            + item.name.toString().replaceFirst("(\\.[^./\\\\]*)?$", ".*"));
        }
        return only(found, "its decode").get(0);
    }

    /** Returns the file in a folder that holds an item's code, or none. */
    List<Path> code(Item item, Path folder) throws IOException {
        return only(find(item, folder, CODED + "|bin"), "its code");
    }

    private static List<Path> only(List<Path> found, String role) throws IOException {
        if (found.size() > 1) {
            throw new IOException("both " + found.get(0) + " and " + found.get(1) + " could be " + role + "; move one");
        }
        return found;
    }

    private synchronized List<Path> find(Item item, Path folder, String extensions) throws IOException {
        Path place = folder.resolve(item.name).resolveSibling("");
        Map<String, List<Path>> listing = listings.get(place);
        if (listing == null) {
            listing = list(place);
            listings.put(place, listing);
        }
        List<Path> found = new ArrayList<>(listing.getOrDefault(String.valueOf(item.name.getFileName()), List.of()));
        for (Path file : listing.getOrDefault(stem(item.name), List.of())) {
            // Where two originals differ only by their extensions, each has only the file of its very name.
            Path namesake = item.file.resolveSibling(String.valueOf(file.getFileName()));
            if (namesake.equals(item.file) || !Files.exists(namesake) || !isItem(namesake)) {
                found.add(file);
            }
        }
        return found.stream()
                .filter(file -> AudioFiles.extension(file).matches(extensions))
                .distinct()
                .toList();
    }

    private boolean isItem(Path file) {
        return items.stream().anyMatch(item -> item.file.equals(file));
    }

    private static Map<String, List<Path>> list(Path place) throws IOException {
        Map<String, List<Path>> byStem = new HashMap<>();
        if (Files.isDirectory(place)) {
            try (Stream<Path> files = Files.list(place)) {
                files.filter(Files::isRegularFile)
                        .sorted()
                        .forEach(file -> byStem.computeIfAbsent(stem(file), stem -> new ArrayList<>())
                                .add(file));
            }
        }
        return byStem;
    }

    private static String stem(Path file) {
        return String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    }
}
