package dev.polyband.io.internal.tags;

import dev.polyband.io.Tags;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;

/** Reads the common fields of an APE tag: items between a footer and, usually, a header. */
final class ApeTag {
    static final int FOOTER = 32;

    private ApeTag() {}

    /** Returns the whole size of the tag with this header or footer, or -1 if it is none. */
    static long size(byte[] edge) {
        if (edge.length < FOOTER || !Texts.latin(edge, 0, 8).equals("APETAGEX")) {
            return -1;
        }
        ByteBuffer fields = ByteBuffer.wrap(edge).order(ByteOrder.LITTLE_ENDIAN);
        long size = Integer.toUnsignedLong(fields.getInt(12));
        return size < FOOTER ? -1 : size + (fields.getInt(20) < 0 ? FOOTER : 0);
    }

    static boolean isHeader(byte[] edge) {
        return size(edge) > 0 && (edge[23] & 0x20) != 0;
    }

    static Tags read(byte[] tag) {
        Tags.Builder tags = Tags.builder();
        ByteBuffer bytes = ByteBuffer.wrap(tag).order(ByteOrder.LITTLE_ENDIAN);
        int end = tag.length - FOOTER;
        for (int at = isHeader(tag) ? FOOTER : 0; at + 9 < end; ) {
            int size = bytes.getInt(at);
            int value = afterNul(tag, at + 8, end);
            if (size < 0 || size > end - value) {
                return tags.onlyInBlocks("the damaged part of an APE tag").build();
            }
            item(
                    tags,
                    Texts.guess(tag, at + 8, value),
                    (bytes.getInt(at + 4) & 6) == 2,
                    Arrays.copyOfRange(tag, value, value + size));
            at = value + size;
        }
        return tags.build();
    }

    /** Returns a tag without the items that state a measurement. A damaged one stays as it is. */
    static byte[] withoutMeasurements(byte[] tag) {
        ByteBuffer bytes = ByteBuffer.wrap(tag).order(ByteOrder.LITTLE_ENDIAN);
        int start = isHeader(tag) ? FOOTER : 0;
        int end = tag.length - FOOTER;
        ByteBuffer kept =
                ByteBuffer.allocate(tag.length).order(ByteOrder.LITTLE_ENDIAN).put(tag, 0, start);
        int count = 0;
        for (int at = start, next; at + 9 < end; at = next) {
            int value = afterNul(tag, at + 8, end);
            next = value + bytes.getInt(at);
            if (next < value || next > end) {
                return tag;
            }
            if (!Measurements.isOne(Texts.guess(tag, at + 8, value))) {
                kept.put(tag, at, next - at);
                count++;
            }
        }
        if (end < start || size(Arrays.copyOfRange(tag, end, tag.length)) < 0) {
            return tag;
        }
        int footer = kept.position();
        kept.put(tag, end, FOOTER);
        for (int edge : new int[] {start == 0 ? footer : 0, footer}) {
            kept.putInt(edge + 12, footer + FOOTER - start).putInt(edge + 16, count);
        }
        return Arrays.copyOf(kept.array(), kept.position());
    }

    private static void item(Tags.Builder tags, String key, boolean binary, byte[] value) {
        String lower = key.toLowerCase(Locale.ROOT);
        if (binary && lower.startsWith("cover art")) {
            byte[] image = Arrays.copyOfRange(value, afterNul(value, 0, value.length), value.length);
            int type = lower.contains("front") ? 3 : lower.contains("back") ? 4 : 0;
            tags.picture(new Tags.Picture(type, Texts.mimeType(image), "", image));
        } else if (binary) {
            tags.onlyInBlocks("the APE item " + key);
        } else if (!Texts.fieldName(key).isEmpty()) {
            for (String each : new String(value, StandardCharsets.UTF_8).split("\0", -1)) {
                tags.field(Texts.fieldName(key), each);
            }
        }
    }

    private static int afterNul(byte[] bytes, int from, int end) {
        int at = from;
        while (at < end && bytes[at] != 0) {
            at++;
        }
        return Math.min(end, at + 1);
    }
}
