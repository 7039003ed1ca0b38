package dev.polyband.effects.internal.eqfiles;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.mozilla.universalchardet.ReaderFactory;

/** Reads the lines of an equaliser file and of those that it includes, within limits that hold for all of them together. */
final class EqText {
    private static final int MAX_FILES = 100;
    private static final int MAX_BYTES = 4 << 20;
    private static final int MAX_LINES = 20_000;

    private static final Pattern INVISIBLE = Pattern.compile("[\ufeff\u200b\u001a]");
    private static final Pattern DASH = Pattern.compile("[\\p{Pd}\u2212]");
    private static final Pattern SPACES = Pattern.compile("\\h++");
    private static final Pattern COMMENT = Pattern.compile("(?s)^(?:;|//).*|(?:(?<!filter )#|#(?!\\d)).*");

    /**
     * A line that is not empty, and no comment.
     *
     * @param plain in lower case, with plain minus signs and single spaces, and without a comment at its end
     */
    record Line(int number, String typed, String plain) {}

    private int files;
    private int bytesLeft = MAX_BYTES;
    private int linesLeft = MAX_LINES;

    /** Throws {@link IllegalArgumentException}, with the file's name and the cause, if it cannot. */
    List<Line> read(Path file) {
        if (++files > MAX_FILES) {
            throw new IllegalArgumentException("more than " + MAX_FILES + " files are included, perhaps in a circle");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(bytesLeft + 1);
            bytesLeft -= bytes.length;
            if (bytesLeft < 0) {
                throw tooMuch((MAX_BYTES >> 20) + " MB");
            }
            return lines(ReaderFactory.createBufferedReader(bytes, Charset.forName("windows-1252")));
        } catch (IOException e) {
            String cause = e instanceof NoSuchFileException
                    ? "there is no such file"
                    : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new IllegalArgumentException("cannot read " + file + ": " + cause, e);
        }
    }

    private static IOException tooMuch(String limit) {
        return new IOException("an equaliser file and all that it includes may hold " + limit);
    }

    private List<Line> lines(BufferedReader text) throws IOException {
        List<Line> lines = new ArrayList<>();
        int number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            if (line.indexOf('\0') >= 0) {
                throw new IOException("line " + number + " is not text; save the file as UTF-8");
            }
            if (!line.isBlank() && !line.startsWith("#")) {
                if (--linesLeft < 0) {
                    throw tooMuch(MAX_LINES + " lines");
                }
                String typed = INVISIBLE.matcher(line).replaceAll("");
                String plain = plain(typed);
                if (!plain.isEmpty()) {
                    lines.add(new Line(number, typed, plain));
                }
            }
        }
        return lines;
    }

    private static String plain(String typed) {
        String signed =
                DASH.matcher(Normalizer.normalize(typed, Normalizer.Form.NFKC)).replaceAll("-");
        String lower = SPACES.matcher(signed).replaceAll(" ").strip().toLowerCase(Locale.ROOT);
        return COMMENT.matcher(lower).replaceFirst("").strip();
    }
}
