package dev.polyband.effects;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;

/** Reads a small text file as editors save it: in UTF-8, UTF-16 or a legacy code page, with any line ends. */
final class TextFile {
    private static final int MAX_BYTES = 4 << 20;

    private TextFile() {}

    /** Throws {@link IllegalArgumentException}, with the file's name and the cause, if it cannot. */
    static List<String> lines(Path file) {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            String cause = e instanceof NoSuchFileException
                    ? "there is no such file"
                    : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
            throw new IllegalArgumentException("cannot read " + file + ": " + cause, e);
        }
        if (bytes.length > MAX_BYTES) {
            throw new IllegalArgumentException(file + " is larger than the limit of " + (MAX_BYTES >> 20) + " MB");
        }
        Charset charset = StandardCharsets.UTF_8;
        if (bytes.length >= 2 && (bytes[0] == (byte) 0xff || bytes[1] == 0)) {
            charset = StandardCharsets.UTF_16LE;
        } else if (bytes.length >= 2 && (bytes[0] == (byte) 0xfe || bytes[0] == 0)) {
            charset = StandardCharsets.UTF_16BE;
        }
        String text = new String(bytes, charset);
        if (text.indexOf('\ufffd') >= 0 && charset.equals(StandardCharsets.UTF_8)) {
            text = new String(bytes, Charset.forName("windows-1252"));
        }
        return text.replaceAll("[\ufeff\u200b\u001a]", "").lines().toList();
    }
}
