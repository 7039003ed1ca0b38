package dev.polyband.io.internal.tags;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Text in tags, and the names of fields. */
public final class Texts {
    /** These describe the old file's encoding, and would be false of a new one. */
    private static final Set<String> OF_THE_ENCODING = Set.of(
            "ENCODER",
            "ITUNSMPB",
            "ITUNPGAP",
            "MAJOR_BRAND",
            "MINOR_VERSION",
            "COMPATIBLE_BRANDS",
            "HANDLER_NAME",
            "VENDOR_ID",
            "DURATION",
            "WMFSDKVERSION",
            "WMFSDKNEEDED",
            "ISVBR");

    private static final Map<String, String> SYNONYMS = Map.of(
            "YEAR", "DATE",
            "TRACK", "TRACKNUMBER",
            "DISC", "DISCNUMBER",
            "ALBUM ARTIST", "ALBUMARTIST",
            "ALBUM_ARTIST", "ALBUMARTIST",
            "AUTHOR", "ARTIST");

    private Texts() {}

    /** Reads text of no stated encoding, up to any NUL: UTF-8 if it can be, and otherwise Windows's Western code page. */
    public static String guess(byte[] bytes, int from, int to) {
        int end = from;
        while (end < Math.min(to, bytes.length) && bytes[end] != 0) {
            end++;
        }
        if (end == from) {
            return "";
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes, from, end - from))
                    .toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, from, end - from, Charset.forName("windows-1252"));
        }
    }

    /** Returns as many of the bytes as there are, one character each. */
    public static String latin(byte[] bytes, int from, int length) {
        int count = Math.min(length, bytes.length - from);
        return count <= 0 ? "" : new String(bytes, from, count, StandardCharsets.ISO_8859_1);
    }

    public static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    /** Returns the common name for a field that a file names freely, or nothing if it is not to be carried. */
    public static String fieldName(String name) {
        String upper = name.toUpperCase(Locale.ROOT);
        return OF_THE_ENCODING.contains(upper) ? "" : SYNONYMS.getOrDefault(upper, upper);
    }

    /** Returns the type of an image, by its first bytes. */
    public static String mimeType(byte[] image) {
        String head = latin(image, 0, 12);
        return head.startsWith("PNG", 1)
                ? "image/png"
                : head.startsWith("GIF")
                        ? "image/gif"
                        : head.startsWith("BM")
                                ? "image/bmp"
                                : head.startsWith("WEBP", 8) ? "image/webp" : "image/jpeg";
    }
}
