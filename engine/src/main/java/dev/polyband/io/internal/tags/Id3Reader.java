package dev.polyband.io.internal.tags;

import dev.polyband.io.Tags;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Reads the common fields of an ID3 tag, of version 1, 2.2, 2.3 or 2.4. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
public final class Id3Reader {
    static final int HEADER = 10;

    /** The old encoding's maker, length and size, and the chapters' index, which is made anew. */
    private static final Set<String> NOT_NEEDED = Set.of("TSSE", "TSS", "TLEN", "TLE", "TSIZ", "TSI", "TFLT", "CTOC");

    private final Tags.Builder tags = Tags.builder();
    private final List<String> dates = new ArrayList<>();
    private final NavigableMap<Long, Long> chapterEnds = new TreeMap<>();
    private final int version;
    private final boolean unsynchronised;
    private String dayAndMonth = "";

    @SuppressWarnings("ArrayRecordComponent")
    private record Frame(String id, byte[] body) {}

    private Id3Reader(int version, boolean unsynchronised) {
        this.version = version;
        this.unsynchronised = unsynchronised;
    }

    /** Returns the whole size of the version 2 tag with this header or footer, or -1 if it is none. */
    static int size(byte[] header, String magic) {
        return header.length >= HEADER && Texts.latin(header, 0, 3).equals(magic) && header[3] >= 2 && header[3] <= 4
                ? HEADER
                        + sevenBits(ByteBuffer.wrap(header).getInt(6))
                        + (header[3] == 4 && (header[5] & 16) != 0 ? HEADER : 0)
                : -1;
    }

    private static int sevenBits(int packed) {
        return (packed >> 3 & 0x7f << 21) | (packed >> 2 & 0x7f << 14) | (packed >> 1 & 0x7f << 7) | (packed & 0x7f);
    }

    /** Reads the 128 bytes of version 1. */
    static Tags readVersion1(byte[] tag) {
        return Tags.builder()
                .field("TITLE", Texts.guess(tag, 3, 33).strip())
                .field("ARTIST", Texts.guess(tag, 33, 63).strip())
                .field("ALBUM", Texts.guess(tag, 63, 93).strip())
                .field("DATE", Texts.guess(tag, 93, 97).strip())
                .field("COMMENT", Texts.guess(tag, 97, 127).strip())
                .field("TRACKNUMBER", tag[125] == 0 && tag[126] != 0 ? String.valueOf(tag[126] & 0xff) : "")
                .field("GENRE", tag[127] == -1 ? "" : Id3Names.genre(String.valueOf(tag[127] & 0xff)))
                .build();
    }

    /** Reads version 2. The result has no blocks. */
    public static Tags read(byte[] tag) {
        if (size(tag, "ID3") < 0) {
            return Tags.builder().onlyInBlocks("a damaged ID3 tag").build();
        }
        Id3Reader reader = new Id3Reader(tag[3], (tag[5] & 128) != 0);
        try {
            ByteBuffer frames = reader.body(tag);
            reader.skipExtension(tag, frames);
            while (reader.hasFrame(frames)) {
                reader.take(reader.next(frames));
            }
        } catch (BufferUnderflowException | IllegalArgumentException damaged) {
            reader.tags.onlyInBlocks("the damaged part of an ID3 tag");
        }
        reader.chapterEnds.forEach((start, stop) -> {
            Long next = reader.chapterEnds.higherKey(start);
            if (next != null && Math.abs(next - stop) > 1) {
                reader.tags.onlyInBlocks("the gaps between chapters");
            }
        });
        String day = reader.dayAndMonth;
        reader.dates.forEach(date -> reader.tags.field(
                "DATE",
                date.length() == 4 && day.length() == 4
                        ? date + "-" + day.substring(2) + "-" + day.substring(0, 2)
                        : date));
        return reader.tags.build();
    }

    private ByteBuffer body(byte[] tag) {
        int end = Math.min(tag.length, HEADER + sevenBits(ByteBuffer.wrap(tag).getInt(6)));
        byte[] body = Arrays.copyOfRange(tag, HEADER, end);
        return ByteBuffer.wrap(unsynchronised && version < 4 ? synchronise(body) : body);
    }

    private void skipExtension(byte[] tag, ByteBuffer frames) {
        if ((tag[5] & 64) != 0) {
            int extension = frames.getInt();
            frames.position(version == 4 ? sevenBits(extension) : extension + 4);
        }
    }

    /** Copies a tag's frames, and whatever follows them, but for those of some names. Tells whether it met any of those. */
    static boolean copyFrames(byte[] tag, Predicate<String> unwanted, ByteArrayOutputStream to) {
        Id3Reader reader = new Id3Reader(tag[3], (tag[5] & 128) != 0);
        ByteBuffer frames = reader.body(tag);
        boolean met = false;
        int from = 0;
        try {
            reader.skipExtension(tag, frames);
            for (from = frames.position(); reader.hasFrame(frames); from = frames.position()) {
                if (unwanted.test(name(reader.next(frames)))) {
                    met = true;
                } else {
                    to.write(frames.array(), from, frames.position() - from);
                }
            }
        } catch (BufferUnderflowException | IllegalArgumentException damaged) {
            // The rest is copied as it is.
        }
        to.write(frames.array(), from, frames.limit() - from);
        return met;
    }

    /** Returns the name that a frame gives itself, where its kind may, and otherwise its kind. */
    private static String name(Frame frame) {
        ByteBuffer body = ByteBuffer.wrap(frame.body);
        if (frame.body.length < 4 || !frame.id.matches("TXXX?|COMM?|GEOB?|PRIV")) {
            return frame.id;
        }
        int encoding = frame.id.equals("PRIV") ? 0 : body.get();
        if (frame.id.startsWith("COM")) {
            bytes(body, 3);
        } else if (frame.id.startsWith("GEO")) {
            text(body, 0);
            text(body, encoding);
        }
        return text(body, encoding);
    }

    /** Removes the zeros that keep a tag from looking like audio. */
    private static byte[] synchronise(byte[] bytes) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(bytes.length);
        for (int i = 0; i < bytes.length; i++) {
            if (bytes[i] != 0 || i == 0 || bytes[i - 1] != -1) {
                out.write(bytes[i]);
            }
        }
        return out.toByteArray();
    }

    private boolean hasFrame(ByteBuffer frames) {
        return frames.remaining() >= (version == 2 ? 6 : HEADER) && frames.get(frames.position()) != 0;
    }

    /** A compressed or encrypted frame gets a name that no field has. */
    private Frame next(ByteBuffer frames) {
        String id = new String(bytes(frames, version == 2 ? 3 : 4), StandardCharsets.ISO_8859_1).trim();
        if (!id.matches("[A-Z0-9]{3,4}")) {
            throw new IllegalArgumentException();
        }
        if (version == 2) {
            return new Frame(id, bytes(frames, (frames.get() & 0xff) << 16 | (frames.getShort() & 0xffff)));
        }
        int size = frames.getInt();
        int flags = frames.getShort() & 0xff;
        // Old iTunes wrote version 4 with the plain sizes of version 3.
        boolean plain = version == 3
                || (size & 0x8080_8080) != 0
                || (!startsFrame(frames, sevenBits(size)) && startsFrame(frames, size));
        byte[] body = bytes(frames, plain ? size : sevenBits(size));
        if ((flags & (version == 3 ? 0xc0 : 0x0c)) != 0) {
            return new Frame(id + " (packed)", body);
        }
        body = version == 4 && (unsynchronised || (flags & 2) != 0) ? synchronise(body) : body;
        int extra = version == 3 ? flags >> 5 & 1 : (flags >> 6 & 1) + 4 * (flags & 1);
        return new Frame(id, extra == 0 ? body : Arrays.copyOfRange(body, extra, body.length));
    }

    private static boolean startsFrame(ByteBuffer frames, int ahead) {
        return ahead <= frames.remaining()
                && Texts.latin(frames.array(), frames.position() + ahead, 4).matches("[A-Z0-9]{4}|\\x00*");
    }

    private static byte[] bytes(ByteBuffer from, int count) {
        if (count < 0 || count > from.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] bytes = new byte[count];
        from.get(bytes);
        return bytes;
    }

    private void take(Frame frame) {
        ByteBuffer body = ByteBuffer.wrap(frame.body);
        if (!body.hasRemaining() || NOT_NEEDED.contains(frame.id)) {
            return;
        }
        switch (frame.id) {
            case "TXXX", "TXX" -> {
                int encoding = body.get();
                String name = text(body, encoding);
                texts(body, encoding).forEach(value -> named(name.isEmpty() ? "COMMENT" : name, value));
            }
            case "COMM", "COM", "USLT", "ULT" -> {
                int encoding = body.get();
                bytes(body, 3);
                String description = text(body, encoding);
                String name = frame.id.startsWith("U")
                        ? "LYRICS"
                        : description.isEmpty() || description.startsWith("ID3v1") ? "COMMENT" : description;
                texts(body, encoding).forEach(value -> named(name, value));
            }
            case "APIC", "PIC" -> picture(body, frame.id.equals("PIC"));
            case "CHAP" -> chapter(body);
            case "TDAT", "TDA" -> dayAndMonth = text(body, body.get());
            default -> known(frame.id, body);
        }
    }

    private void named(String name, String value) {
        if (!Texts.fieldName(name).isEmpty()) {
            tags.field(Texts.fieldName(name), value);
        }
    }

    private void known(String id, ByteBuffer body) {
        String name = Id3Names.FIELD_OF_FRAME.get(id);
        if (name == null) {
            tags.onlyInBlocks("the ID3 frame " + id);
            return;
        }
        for (String value : texts(body, id.startsWith("W") ? 0 : body.get())) {
            if (name.equals("DATE")) {
                dates.add(value);
            } else {
                tags.field(name, name.equals("GENRE") ? Id3Names.genre(value) : value);
            }
        }
    }

    private void picture(ByteBuffer body, boolean old) {
        int encoding = body.get();
        String stated = old ? Texts.latin(bytes(body, 3), 0, 3) : text(body, 0);
        int type = body.get() & 0xff;
        String description = text(body, encoding);
        byte[] image = bytes(body, body.remaining());
        tags.picture(new Tags.Picture(type, stated.contains("/") ? stated : Texts.mimeType(image), description, image));
    }

    private void chapter(ByteBuffer body) {
        text(body, 0);
        long milliseconds = Integer.toUnsignedLong(body.getInt());
        chapterEnds.put(milliseconds, Integer.toUnsignedLong(body.getInt()));
        bytes(body, 8);
        String title = "";
        while (hasFrame(body)) {
            Frame part = next(body);
            if (part.id.equals("TIT2")) {
                ByteBuffer text = ByteBuffer.wrap(part.body);
                title = text(text, text.get());
            } else {
                tags.onlyInBlocks("the chapters' links and pictures");
            }
        }
        tags.cue(milliseconds / 1000.0, title);
    }

    private static List<String> texts(ByteBuffer body, int encoding) {
        List<String> values = new ArrayList<>();
        while (body.hasRemaining()) {
            values.add(text(body, encoding));
        }
        return values;
    }

    /** Reads up to a NUL or the end. Many programs put UTF-8 where ID3 says Latin-1. */
    private static String text(ByteBuffer body, int encoding) {
        byte[] bytes = body.array();
        int unit = encoding == 1 || encoding == 2 ? 2 : 1;
        int from = body.position();
        int end = from;
        while (end + unit <= bytes.length && (bytes[end] | bytes[end + unit - 1]) != 0) {
            end += unit;
        }
        body.position(Math.min(bytes.length, end + unit));
        return encoding == 0
                ? Texts.guess(bytes, from, end)
                : new String(bytes, from, end - from, unit == 1 ? StandardCharsets.UTF_8 : StandardCharsets.UTF_16);
    }
}
