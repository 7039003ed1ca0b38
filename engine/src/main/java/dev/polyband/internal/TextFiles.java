package dev.polyband.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.mozilla.universalchardet.ReaderFactory;

/** Reads text as editors and spreadsheets save it. */
public final class TextFiles {
    private static final int MAX_BYTES = 32 << 20;

    /** Makes something of a text. */
    @FunctionalInterface
    public interface Parser<T> {
        T parse(String text) throws IOException;
    }

    private TextFiles() {}

    public static String read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return read(in);
        }
    }

    /** Parses a file's text. A failure to read it, or the parser's {@link IllegalArgumentException}, is told with the file's name. */
    public static <T> T parse(Path file, Parser<T> parser) throws IOException {
        try {
            return parser.parse(read(file));
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        } catch (IllegalArgumentException e) {
            throw FileErrors.cannotRead(file, new IOException(e.getMessage(), e));
        }
    }

    public static String read(InputStream in) throws IOException {
        byte[] bytes = in.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new IOException("it is larger than the limit of " + (MAX_BYTES >> 20) + " MB");
        }
        return decode(bytes);
    }

    /** Reads text of no stated encoding: UTF-8, UTF-16 with its byte-order mark, or a code page. */
    public static String decode(byte[] bytes) {
        StringWriter text = new StringWriter();
        try (Reader reader = ReaderFactory.createBufferedReader(bytes, Charset.forName("windows-1252"))) {
            reader.transferTo(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }
}
