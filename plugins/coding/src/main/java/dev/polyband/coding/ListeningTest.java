package dev.polyband.coding;

import dev.polyband.coding.internal.listening.Excerpt;
import dev.polyband.coding.internal.listening.Material;
import dev.polyband.coding.internal.scores.Rating;
import dev.polyband.coding.internal.sweep.ListeningPage;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A blind test for a browser: MUSHRA, with a hidden reference and two anchors, or ABX. Its folder needs no server and no network,
 * and the page saves the scores as CSV, for {@link Scores}.
 *
 * @param clips how many recordings it has
 * @param versions how many versions of them it has in all
 * @param warnings a line for each thing that makes the test less than it should be
 */
public record ListeningTest(int clips, int versions, List<String> warnings) {
    /** Writes a MUSHRA test of a whole sweep. */
    public static ListeningTest write(Path sweepFolder, Path folder, double seconds) throws IOException {
        return ofSweep(sweepFolder).seconds(seconds).write(folder);
    }

    /** Plans a test of the decodes that a {@link Sweep} has kept. One that is far from the rate that was asked for is left out. */
    public static Plan ofSweep(Path sweepFolder) {
        return new Plan(sweepFolder, Map.of());
    }

    /**
     * Plans a test of any recordings. Each version gets its reference's loudness.
     *
     * @param systems a folder for each condition's name, whose files match the references as {@link Corpus} says
     */
    public static Plan ofFolders(Path references, Map<String, Path> systems) {
        if (systems.isEmpty()) {
            throw new IllegalArgumentException("name at least one system to compare with the reference");
        }
        return new Plan(references, new LinkedHashMap<>(systems));
    }

    /** What the experimenter decides. It starts as MUSHRA, on 10 s of every clip under every condition. */
    public static final class Plan {
        private static final double LONGEST_SECONDS = 60;
        private static final int MOST_ROUNDS = 100;

        private final Path source;
        private final Map<String, Path> systems;
        private List<String> clips = List.of();
        private List<String> conditions = List.of();
        private List<String> rates = List.of();
        private double seconds = 10;

        /** Of ABX, or 0 for MUSHRA. */
        private int rounds;

        private Plan(Path source, Map<String, Path> systems) {
            this.source = source;
            this.systems = systems;
        }

        /** Makes it an ABX test, with so many rounds for each version. */
        public Plan abx(int roundsEach) {
            if (roundsEach < 1 || roundsEach > MOST_ROUNDS) {
                throw new IllegalArgumentException("ABX takes from 1 to " + MOST_ROUNDS + " rounds, not " + roundsEach);
            }
            rounds = roundsEach;
            return this;
        }

        /** Of a longer file, the loudest stretch of this length is used. */
        public Plan seconds(double length) {
            if (!(length >= 1 && length <= LONGEST_SECONDS)) {
                throw new IllegalArgumentException("a clip must last from 1 to " + Numbers.text(LONGEST_SECONDS)
                        + " s, not " + Numbers.text(length));
            }
            seconds = length;
            return this;
        }

        /** Keeps only the clips of these names, with or without their extensions. None stands for all, here and below. */
        public Plan clips(List<String> names) {
            clips = List.copyOf(names);
            return this;
        }

        /** Keeps only these systems or codecs. */
        public Plan conditions(List<String> names) {
            conditions = List.copyOf(names);
            return this;
        }

        /** Keeps only these of a sweep's rates, in kbit/s, and the codecs that take no rate. */
        public Plan bitrates(double... kbps) {
            rates = Arrays.stream(kbps).mapToObj(Numbers::text).toList();
            return this;
        }

        /** Lines every version up with its reference, and only if all are fit for a test, writes {@code index.html} and its audio. */
        public ListeningTest write(Path folder) throws IOException {
            List<String> warnings = new ArrayList<>();
            List<Material> all = systems.isEmpty() ? swept() : found(folder, warnings);
            all = Material.nearTheirRates(chosen(all, "rate", rates, Material::rate), warnings);
            for (Material material : all) {
                if (material.condition().isBlank() || Rating.isControl(material.condition())) {
                    throw new IllegalArgumentException("a condition cannot be called \"" + material.condition()
                            + "\"; the test adds the reference and the anchors itself");
                }
            }
            List<Excerpt> excerpts = new ArrayList<>();
            for (List<Material> versions : all.stream()
                    .collect(Collectors.groupingBy(Material::reference, LinkedHashMap::new, Collectors.toList()))
                    .values()) {
                excerpts.add(new Excerpt(versions, seconds, rounds == 0, Pair::open, warnings));
            }
            ListeningPage page = new ListeningPage(folder, rounds);
            for (Excerpt excerpt : excerpts) {
                excerpt.addTo(page);
            }
            page.finish();
            return new ListeningTest(excerpts.size(), all.size(), List.copyOf(warnings));
        }

        private List<Material> swept() throws IOException {
            List<Material> all = chosen(Material.ofSweep(source), "clip", clips, Material::clip);
            return chosen(all, "condition", conditions, Material::condition);
        }

        private List<Material> found(Path folder, List<String> warnings) throws IOException {
            for (Path named :
                    Stream.concat(Stream.of(source), systems.values().stream()).toList()) {
                if (!Files.isDirectory(named)) {
                    throw new IOException("there is no folder " + named);
                }
            }
            Corpus corpus = new Corpus(List.of(source), folder);
            corpus.passedOver().forEach(file -> warnings.add(file + " is left out for its extension"));
            // A system's folder may lie in the references' own.
            List<Corpus.Item> items = corpus.items().stream()
                    .filter(item -> systems.values().stream()
                            .noneMatch(system ->
                                    item.liesInSubfolder(system.toAbsolutePath().normalize())))
                    .toList();
            if (items.isEmpty()) {
                throw new IOException("there are no audio files in " + source + " but the systems' own");
            }
            List<Material> all = new ArrayList<>();
            for (Corpus.Item item :
                    chosen(items, "clip", clips, one -> one.name().toString())) {
                for (String name : chosen(List.copyOf(systems.keySet()), "condition", conditions, one -> one)) {
                    Path file = corpus.counterpart(item, Objects.requireNonNull(systems.get(name)));
                    all.add(new Material(item.name().toString(), item.file(), name, file, null));
                }
            }
            return all;
        }

        private static <T> List<T> chosen(List<T> all, String kind, List<String> wanted, Function<T, String> nameOf) {
            BiPredicate<T, String> isCalled = (one, name) ->
                    nameOf.apply(one).matches(Pattern.quote(name) + (kind.equals("clip") ? "(\\.\\w+)?" : ""));
            for (String name : wanted) {
                if (all.stream().noneMatch(one -> isCalled.test(one, name))) {
                    String known = all.stream()
                            .map(nameOf)
                            .filter(one -> !one.isEmpty())
                            .distinct()
                            .limit(10)
                            .collect(Collectors.joining(", "));
                    throw new IllegalArgumentException(
                            "there is no " + kind + " " + name + (known.isEmpty() ? "" : " among " + known));
                }
            }
            return all.stream()
                    .filter(one -> wanted.isEmpty()
                            || nameOf.apply(one).isEmpty()
                            || wanted.stream().anyMatch(name -> isCalled.test(one, name)))
                    .toList();
        }
    }
}
