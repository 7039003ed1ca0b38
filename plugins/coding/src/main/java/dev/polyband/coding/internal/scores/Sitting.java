package dev.polyband.coding.internal.scores;

import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What one file holds of one listener.
 *
 * @param person equal for all sittings of one listener
 */
record Sitting(Path file, String person, List<Rating> ratings) {
    private static final int VERSION = 2;
    private static final int HIGHEST_KBPS = 100_000;
    private static final Set<String> MARKS =
            Set.of("listener", "condition", "requestedkbps", "trial_id", "rating_stimulus", "choice_answer");

    /** The questions of a webMUSHRA form that say who the listener is. */
    private static final String NAMING = ".*(name|mail|listener|participant|subject|assessor)([ _]?id)?|id";

    private static final String NAMELESS = "\0";

    /** Reads a file of ours, or webMUSHRA's {@code mushra.csv} or {@code paired_comparison.csv}. */
    static List<Sitting> read(Path file, List<String> warnings) throws IOException {
        List<Rating> ratings = new ArrayList<>();
        Map<List<String>, Integer> turns = new HashMap<>();
        List<Sheet.Row> rows = Sheet.read(file, MARKS);
        for (Sheet.Row row : rows) {
            if (row.has("trial_id")) {
                addWebMushra(row, turns, ratings);
            } else {
                addOurs(row, ratings);
            }
        }
        if (ratings.size() < rows.size()) {
            warnings.add(file + " has unfinished or undecided rows, which are left out: "
                    + (rows.size() - ratings.size()) + " of " + rows.size());
        }
        List<Sitting> sittings = new ArrayList<>();
        Rating.grouped(ratings, rating -> personOf(rating.listener()))
                .forEach((person, own) -> sittings.add(
                        person.startsWith(NAMELESS)
                                ? nameless(file, sittings.size() + 1, own)
                                : new Sitting(file, person, own)));
        return sittings;
    }

    String listener() {
        return ratings.get(0).listener();
    }

    Set<String> content() {
        return ratings.stream().map(Rating::content).collect(Collectors.toSet());
    }

    /** A spreadsheet drops the zeros before a number. */
    private static String personOf(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^0+(?=\\d+$)", "");
    }

    /** A listener without a name is known by the ratings alone. */
    private static Sitting nameless(Path file, int number, List<Rating> ratings) {
        String name = "number " + number + " in " + file;
        return new Sitting(
                file,
                ratings.stream().map(one -> one.content() + one.time()).sorted().collect(Collectors.joining()),
                ratings.stream().map(one -> one.named(name, one.condition())).toList());
    }

    private static void addOurs(Sheet.Row row, List<Rating> ratings) throws IOException {
        if (!row.text("version").isEmpty() && row.number("version", Integer.MAX_VALUE) > VERSION) {
            throw row.fault("it is of version " + row.text("version") + ", which needs a newer Polyband");
        }
        if (!row.text("finished").isEmpty() && row.number("finished", 1) == 0) {
            return;
        }
        String test = row.required("test").toLowerCase(Locale.ROOT);
        if (!test.matches("mushra|abx")) {
            throw row.fault("its test is \"" + row.text("test") + "\", not mushra or abx");
        }
        boolean abx = test.equals("abx");
        double value = abx ? row.number("correct", 1) : row.number("score", 100);
        if (abx && value % 1 != 0) {
            throw row.fault("its correct is \"" + row.text("correct") + "\", not 0 or 1");
        }
        ratings.add(new Rating(
                row.required("listener"),
                abx,
                row.required("file"),
                row.required("condition"),
                row.text("requestedKbps").matches("|NA") ? "" : Numbers.text(row.number("requestedKbps", HIGHEST_KBPS)),
                value,
                row.number("trial", Integer.MAX_VALUE) + (abx ? row.text("position") + row.text("x") : ""),
                digits(row.text("seconds"))));
    }

    /** Where nothing names the listeners, the second rating of a sound is the second listener's, and so on. */
    private static void addWebMushra(Sheet.Row row, Map<List<String>, Integer> turns, List<Rating> ratings)
            throws IOException {
        boolean abx = row.has("choice_answer");
        String clip = row.required("trial_id");
        String condition = row.required(abx ? "choice_non_reference" : "rating_stimulus");
        String time = digits(row.text(abx ? "choice_time" : "rating_time"));
        String session = row.text("session_uuid");
        String name = row.headings().stream()
                .filter(heading -> heading.matches(NAMING))
                .sorted()
                .map(row::text)
                .collect(Collectors.joining(" "))
                .strip();
        if (name.isEmpty() && session.isEmpty()) {
            String form = row.headings().stream()
                    .filter(heading -> heading.matches("session_test_id|.*(age|gender)"))
                    .map(row::text)
                    .collect(Collectors.joining(NAMELESS));
            name = NAMELESS + form + NAMELESS + turns.merge(List.of(form, clip, condition), 1, Integer::sum);
        }
        String answer = abx ? row.required("choice_answer").toLowerCase(Locale.ROOT) : "";
        if (abx && !answer.matches("correct|incorrect|undecided|unknown")) {
            throw row.fault("its choice_answer is \"" + row.text("choice_answer") + "\", not correct or incorrect");
        }
        if (!answer.startsWith("un")) {
            double value = abx ? (answer.equals("correct") ? 1 : 0) : row.number("rating_score", 100);
            String round = session + (abx ? time : "");
            ratings.add(new Rating(name.isEmpty() ? session : name, abx, clip, condition, "", value, round, time));
        }
    }

    /** Returns what is the same in every spelling of a number. */
    private static String digits(String number) {
        return number.replaceAll("\\D", "").replaceFirst("0+$", "");
    }
}
