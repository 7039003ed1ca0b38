package dev.polyband.io.internal.pcm;

import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Texts;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The chunk of Broadcast WAV (EBU Tech 3285), as fields. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
final class Bext {
    private static final int TIME_AT = 338;
    private static final int VERSION_AT = 346;
    private static final int UMID_AT = 348;
    private static final int UMID_BYTES = 64;
    private static final int LOUDNESS_AT = 412;
    private static final int HISTORY_AT = 602;

    private record Slot(String field, int at, int length) {}

    private static final List<Slot> TEXTS = List.of(
            new Slot("DESCRIPTION", 0, 256),
            new Slot("ORIGINATOR", 256, 32),
            new Slot("ORIGINATOR_REFERENCE", 288, 32),
            new Slot("ORIGINATION_DATE", 320, 10),
            new Slot("ORIGINATION_TIME", 330, 8));

    private Bext() {}

    static void read(ByteBuffer chunk, Tags.Builder tags) {
        byte[] bytes = chunk.array();
        TEXTS.forEach(slot -> tags.field(slot.field, Texts.guess(bytes, slot.at, slot.at + slot.length)));
        long time = Integer.toUnsignedLong(chunk.getInt(TIME_AT)) | (long) chunk.getInt(TIME_AT + 4) << 32;
        tags.field("TIME_REFERENCE", Long.toUnsignedString(time));
        String umid = HexFormat.of().withUpperCase().formatHex(bytes, UMID_AT, UMID_AT + UMID_BYTES);
        tags.field("UMID", umid.matches("0*") ? "" : "0x" + umid.replaceFirst("0{64}$", ""));
        if (chunk.getShort(VERSION_AT) >= 2
                && chunk.getShort(LOUDNESS_AT) != 0
                && chunk.getShort(LOUDNESS_AT) != Short.MAX_VALUE) {
            tags.onlyInBlocks("BWF's loudness figures");
        }
        tags.field("CODING_HISTORY", Texts.guess(bytes, HISTORY_AT, bytes.length));
    }

    /** Sets the five figures of loudness and peak, which version 2 added, to the value for "not stated". */
    static byte[] withoutLoudness(byte[] chunk) {
        ByteBuffer edited = ByteBuffer.wrap(chunk.clone()).order(ByteOrder.LITTLE_ENDIAN);
        for (int at = LOUDNESS_AT; at < LOUDNESS_AT + 10 && at + 2 <= chunk.length; at += 2) {
            edited.putShort(at, edited.getShort(VERSION_AT) >= 2 ? Short.MAX_VALUE : 0);
        }
        return edited.array();
    }

    /** Returns the chunk if there is a timecode, and adds to {@code taken} the fields that it holds whole. */
    static Optional<byte[]> write(Tags tags, Set<String> taken) {
        Optional<String> time = tags.value("TIME_REFERENCE").filter(text -> text.matches("\\d{1,18}"));
        if (time.isEmpty()) {
            return Optional.empty();
        }
        byte[] history = Texts.utf8(String.join("\r\n", tags.values("CODING_HISTORY")));
        ByteBuffer chunk = ByteBuffer.allocate(HISTORY_AT + history.length).order(ByteOrder.LITTLE_ENDIAN);
        chunk.putLong(TIME_AT, Long.parseLong(time.get()))
                .putShort(VERSION_AT, (short) 1)
                .put(HISTORY_AT, history);
        taken.addAll(Set.of("TIME_REFERENCE", "CODING_HISTORY"));
        for (Slot slot : TEXTS) {
            byte[] text = Texts.utf8(String.join("; ", tags.values(slot.field)));
            if (text.length <= slot.length) {
                chunk.put(slot.at, text);
                taken.add(slot.field);
            }
        }
        tags.value("UMID")
                .filter(text -> text.matches("0x(\\p{XDigit}{64}){1,2}"))
                .ifPresent(umid -> {
                    chunk.put(UMID_AT, HexFormat.of().parseHex(umid.substring(2)));
                    taken.add("UMID");
                });
        return Optional.of(chunk.array());
    }
}
