package dev.polyband.coding.internal.sweep;

import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A user's program as a codec. Its words are split as a shell would split them, and no shell sees them. For any number of threads. */
public final class Command {
    public static final String RATE = "{kbps}";

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{(in|out|coded|kbps)}");

    /** A backslash escapes only a space or a quote, so that Windows' paths stay whole. */
    private static final Pattern PIECE =
            Pattern.compile("(?s)(\\s+)|'([^']*)'|\"((?:\\\\\"|[^\"])*+)\"|\\\\([\\s'\"])|([^'\"])");

    private static final List<String> OF_A_SHELL = List.of("|", "||", "&&", ";", "<", ">");

    /** A program that has hung this often, and has never ended in time, is not waited for again. */
    private static final int MOST_HANGS = 3;

    private final List<String> words;
    private final AtomicInteger hangs = new AtomicInteger();
    private volatile boolean hasEnded;

    public Command(String line) {
        words = split(line);
        if (words.isEmpty()) {
            throw new IllegalArgumentException("the command names no program");
        }
    }

    static List<String> split(String line) {
        List<String> words = new ArrayList<>();
        Matcher piece = PIECE.matcher(line);
        boolean inWord = false;
        for (int at = 0; at < line.length(); at = piece.end()) {
            if (!piece.region(at, line.length()).lookingAt()) {
                throw new IllegalArgumentException("a quote is not closed in the command " + line);
            }
            if (piece.group(1) == null) {
                String text = piece.group(3) == null
                        ? piece.group(piece.group(2) != null ? 2 : piece.group(4) != null ? 4 : 5)
                        : piece.group(3).replace("\\\"", "\"");
                words.add((inWord ? words.remove(words.size() - 1) : "") + text);
            }
            inWord = piece.group(1) == null;
        }
        return words;
    }

    public boolean takesRate() {
        return has(RATE);
    }

    public boolean writesCode() {
        return has("{coded}");
    }

    private boolean has(String placeholder) {
        return words.stream().anyMatch(word -> word.contains(placeholder));
    }

    /** Forgets how the program behaved in an earlier sweep. */
    public void reset() {
        hangs.set(0);
        hasEnded = false;
    }

    /**
     * Runs it in a new folder with its own copy of the original, so that it can neither harm that nor pass off an old decode. The
     * code is every file whose name starts with {@code {coded}}, since programs add extensions.
     */
    public void run(Path original, Path decode, Path coded, double kbps, double limitSeconds) throws IOException {
        if (hangs.get() >= MOST_HANGS && !hasEnded) {
            throw new IOException("the program was not run again, since it timed out every time before");
        }
        try (Workplace place = new Workplace()) {
            Map<String, String> values = Map.of(
                    "in", Files.copy(original, place.folder.resolve("in.wav")).toString(),
                    "out", place.folder.resolve("out.wav").toString(),
                    "coded", place.folder.resolve("coded").toString(),
                    "kbps", Numbers.text(kbps));
            List<String> call = words.stream()
                    .map(word -> PLACEHOLDER
                            .matcher(word)
                            .replaceAll(found -> Matcher.quoteReplacement(values.getOrDefault(found.group(1), ""))))
                    .toList();
            Workplace.Ending ending = place.run(call, limitSeconds);
            if (ending.timedOut()) {
                hangs.incrementAndGet();
                throw failure(
                        "timed out after " + Numbers.text(limitSeconds) + " s, which --timeout can raise", ending);
            }
            hasEnded = true;
            if (ending.status() != 0) {
                throw failure("failed with exit status " + ending.status(), ending);
            }
            if (gather(place.folder, "out.wav", decode) == 0) {
                throw failure("wrote nothing to {out}", ending);
            }
            if (writesCode() && gather(place.folder, "coded.*", coded) == 0) {
                throw failure("wrote nothing to {coded}", ending);
            }
        }
    }

    /** Joins the files at or below some names of a folder, and returns their size. */
    private static long gather(Path folder, String names, Path into) throws IOException {
        try (Stream<Path> all = Files.walk(folder);
                OutputStream out = Files.newOutputStream(into)) {
            long bytes = 0;
            for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
                if (folder.relativize(file).getName(0).toString().matches(names)) {
                    bytes += Files.copy(file, out);
                }
            }
            return bytes;
        }
    }

    private IOException failure(String what, Workplace.Ending ending) {
        String hint = words.stream()
                .filter(OF_A_SHELL::contains)
                .findFirst()
                .map(word -> " (no shell reads its " + word + "; for one, write sh -c \"...\")")
                .orElse("");
        return new IOException("the program " + what + hint + (ending.said().isEmpty() ? "" : ": " + ending.said()));
    }
}
