package dev.polyband.io.internal.tags;

import dev.polyband.io.Tags;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes the common fields as an ID3v2.4 tag. */
public final class Id3Writer {
    private static final int MOST_IN_AN_INDEX = 255;
    private static final String UTF_8 = "\3";

    private Id3Writer() {}

    /**
     * Returns the tag, or no bytes if there is nothing to say. Cues become chapters.
     *
     * @param seconds the audio's length, where the last chapter ends
     */
    public static byte[] write(Tags tags, double seconds) {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        Map<String, List<String>> values = new LinkedHashMap<>();
        String comment = commentField(tags);
        tags.fields()
                .forEach(field -> values.computeIfAbsent(
                                field.name().equals(comment) ? "COMMENT" : field.name(), name -> new ArrayList<>())
                        .add(field.value()));
        values.forEach((name, each) -> frames.writeBytes(field(name, each)));
        Map<String, Integer> uses = new LinkedHashMap<>();
        for (Tags.Picture picture : tags.pictures()) {
            // No two pictures may share a description.
            String description =
                    picture.description() + " ".repeat(uses.merge(picture.description(), 1, Integer::sum) - 1);
            frames.writeBytes(frame(
                    "APIC",
                    Texts.utf8(UTF_8 + picture.mimeType() + "\0"),
                    new byte[] {(byte) picture.type()},
                    Texts.utf8(description + "\0"),
                    picture.data()));
        }
        chapters(tags.cues(), seconds, frames);
        return frames.size() == 0
                ? new byte[0]
                : ByteBuffer.allocate(Id3Reader.HEADER + frames.size())
                        .put(Texts.utf8("ID3\4\0\0"))
                        .putInt(sevenBits(frames.size()))
                        .put(frames.toByteArray())
                        .array();
    }

    /** Returns the field that serves as the comment. FFmpeg keeps it in Vorbis's {@code DESCRIPTION}. */
    public static String commentField(Tags tags) {
        return tags.value("COMMENT").isPresent() ? "COMMENT" : "DESCRIPTION";
    }

    private static byte[] field(String name, List<String> values) {
        String joined = String.join("\0", values);
        String id = Id3Names.FRAME_OF_FIELD.get(name);
        if (name.equals("COMMENT") || name.equals("LYRICS")) {
            return frame(
                    name.equals("COMMENT") ? "COMM" : "USLT", Texts.utf8(UTF_8 + "eng\0" + String.join("\n", values)));
        }
        return id == null || id.startsWith("W")
                ? frame("TXXX", Texts.utf8(UTF_8 + name + "\0" + joined))
                : frame(id, Texts.utf8(UTF_8 + joined));
    }

    private static void chapters(List<Tags.Cue> unsorted, double seconds, ByteArrayOutputStream frames) {
        List<Tags.Cue> cues = unsorted.stream()
                .sorted(Comparator.comparingDouble(Tags.Cue::seconds))
                .toList();
        StringBuilder index = new StringBuilder();
        for (int i = 0; i < cues.size(); i++) {
            Tags.Cue cue = cues.get(i);
            double end = i + 1 < cues.size() ? cues.get(i + 1).seconds() : Math.max(seconds, cue.seconds());
            index.append(i < MOST_IN_AN_INDEX ? "ch" + i + "\0" : "");
            frames.writeBytes(frame(
                    "CHAP",
                    Texts.utf8("ch" + i + "\0"),
                    ByteBuffer.allocate(16)
                            .putInt((int) Math.round(1000 * cue.seconds()))
                            .putInt((int) Math.round(1000 * end))
                            .putLong(-1)
                            .array(),
                    cue.name().isEmpty() ? new byte[0] : frame("TIT2", Texts.utf8(UTF_8 + cue.name()))));
        }
        if (!cues.isEmpty()) {
            byte[] orderedAndCount = {3, (byte) Math.min(MOST_IN_AN_INDEX, cues.size())};
            frames.writeBytes(frame("CTOC", Texts.utf8("toc\0"), orderedAndCount, Texts.utf8(index.toString())));
        }
    }

    private static byte[] frame(String id, byte[]... parts) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            body.writeBytes(part);
        }
        return ByteBuffer.allocate(Id3Reader.HEADER + body.size())
                .put(Texts.utf8(id))
                .putInt(sevenBits(body.size()))
                .putShort((short) 0)
                .put(body.toByteArray())
                .array();
    }

    static int sevenBits(int size) {
        return (size << 3 & 0x7f << 24) | (size << 2 & 0x7f << 16) | (size << 1 & 0x7f << 8) | (size & 0x7f);
    }
}
