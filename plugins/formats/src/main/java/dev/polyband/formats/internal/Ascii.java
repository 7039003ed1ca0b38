package dev.polyband.formats.internal;

import java.nio.charset.StandardCharsets;

/** The short names within binary formats. */
public final class Ascii {
    private Ascii() {}

    /** Returns as many of the bytes as there are, one character each. */
    public static String at(byte[] bytes, int from, int length) {
        int count = Math.min(length, bytes.length - from);
        return count <= 0 ? "" : new String(bytes, from, count, StandardCharsets.ISO_8859_1);
    }

    public static boolean has(byte[] bytes, int from, String name) {
        return at(bytes, from, name.length()).equals(name);
    }

    public static byte[] bytes(String name) {
        return name.getBytes(StandardCharsets.ISO_8859_1);
    }
}
