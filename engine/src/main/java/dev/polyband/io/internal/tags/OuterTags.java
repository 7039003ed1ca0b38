package dev.polyband.io.internal.tags;

import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSource;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The ID3, APE and Lyrics3 tags that taggers put before and after a file of any format. */
public final class OuterTags {
    /** The most bytes of tags that are kept of one file. */
    public static final int MOST_BYTES = 1 << 27;

    public static final String TOO_LARGE = "the tags past " + (MOST_BYTES >> 20) + " MB";

    private static final int MOST_TAGS = 100;
    private static final int VERSION_1 = 128;
    private static final int VERSION_1_EXTENSION = 227;
    private static final String LYRICS_END = "LYRICS200";
    private static final int LYRICS_FOOTER = 6 + LYRICS_END.length();

    /** In the order of their authority. */
    private enum Kind {
        ID3V2,
        APE,
        ID3V1,
        EXTENDED_ID3V1,
        LYRICS3
    }

    private record Found(Kind kind, long size) {}

    private static final Found NONE = new Found(Kind.ID3V2, -1);

    private final List<Tags.Block> blocks = new ArrayList<>();
    private final Tags.Builder unread = Tags.builder();
    private long bytesKept;

    /** Reads the tags at the source's position. */
    public void readFront(ByteSource source) throws IOException {
        for (Found found = ahead(source);
                found.size > 0 && found.kind.compareTo(Kind.APE) <= 0;
                found = ahead(source)) {
            long end = source.position() + found.size;
            keep(source, found, Tags.Place.BEFORE_FILE, blocks.size());
            if (source.position() < end) {
                throw new IOException("it is cut short within a tag");
            }
        }
    }

    /** Reads the tags that lie between the source's position and {@code size}, at the end, and returns where they start. */
    public long readBack(ByteSource source, long size) throws IOException {
        long start = source.position();
        long end = size;
        for (int index = blocks.size(), count = 0; count < MOST_TAGS; count++) {
            Found found = behind(source, start, end);
            if (found.size <= 0 || found.size > end - start) {
                break;
            }
            end -= found.size;
            source.seek(end);
            keep(source, found, Tags.Place.AFTER_FILE, index);
        }
        return end;
    }

    /** Passes over a tag among the audio. A pipe's is its file's own; a regular file's is that of a file joined to it. */
    public boolean skip(ByteSource source) throws IOException {
        Found found = ahead(source);
        long end = source.position() + found.size;
        if (found.size <= 0 || end > source.size().orElse(end)) {
            return false;
        }
        if (source.size().isEmpty()) {
            keep(source, found, Tags.Place.AFTER_FILE, blocks.size());
            return true;
        }
        Tags joined = found.size > MOST_BYTES ? Tags.NONE : parse(found.kind, source.readNBytes((int) found.size));
        if (!joined.fields().isEmpty() || !joined.pictures().isEmpty()) {
            unread.unread("the tags between its joined parts");
        }
        source.seek(end);
        return true;
    }

    private static Found ahead(ByteSource source) throws IOException {
        byte[] head = source.peek(ApeTag.FOOTER);
        String text = Texts.latin(head, 0, head.length);
        if (text.startsWith("TAG")) {
            byte[] whole = source.peek(VERSION_1_EXTENSION + 3);
            return text.startsWith("TAG+")
                            && Texts.latin(whole, VERSION_1_EXTENSION, 3).equals("TAG")
                    ? new Found(Kind.EXTENDED_ID3V1, VERSION_1_EXTENSION)
                    : whole.length < VERSION_1 ? NONE : new Found(Kind.ID3V1, VERSION_1);
        }
        if (text.startsWith("LYRICSBEGIN")) {
            int end = Texts.latin(source.peek(1 << 16), 0, 1 << 16).indexOf(LYRICS_END);
            return end < 0 ? NONE : new Found(Kind.LYRICS3, end + LYRICS_END.length());
        }
        return ApeTag.isHeader(head)
                ? new Found(Kind.APE, ApeTag.size(head))
                : new Found(Kind.ID3V2, Id3Reader.size(head, "ID3"));
    }

    private static Found behind(ByteSource source, long start, long end) throws IOException {
        long ape = ApeTag.size(last(source, start, end, ApeTag.FOOTER));
        long id3 = Id3Reader.size(last(source, start, end, Id3Reader.HEADER), "3DI");
        if (ape > 0 || id3 > 0) {
            return new Found(ape > 0 ? Kind.APE : Kind.ID3V2, ape > 0 ? ape : id3);
        }
        String lyrics = Texts.latin(last(source, start, end, LYRICS_FOOTER), 0, LYRICS_FOOTER);
        if (lyrics.endsWith(LYRICS_END) && lyrics.matches("\\d{6}.*")) {
            return new Found(Kind.LYRICS3, Long.parseLong(lyrics.substring(0, 6)) + LYRICS_FOOTER);
        }
        if (Texts.latin(last(source, start, end, VERSION_1), 0, 3).equals("TAG")) {
            return new Found(Kind.ID3V1, VERSION_1);
        }
        return Texts.latin(last(source, start, end, VERSION_1_EXTENSION), 0, 4).equals("TAG+")
                ? new Found(Kind.EXTENDED_ID3V1, VERSION_1_EXTENSION)
                : NONE;
    }

    private static byte[] last(ByteSource source, long start, long end, int count) throws IOException {
        if (end - start < count) {
            return new byte[0];
        }
        source.seek(end - count);
        return source.peek(count);
    }

    private void keep(ByteSource source, Found found, Tags.Place place, int index) throws IOException {
        bytesKept += found.size;
        if (bytesKept > MOST_BYTES || blocks.size() == MOST_TAGS) {
            unread.unread(TOO_LARGE);
            source.seek(source.position() + found.size);
            return;
        }
        byte[] bytes = source.readNBytes((int) found.size);
        if (bytes.length == found.size) {
            blocks.add(index, new Tags.Block(found.kind.name(), place, bytes));
        }
    }

    private static Tags parse(Kind kind, byte[] tag) {
        return switch (kind) {
            case ID3V2 -> Id3Reader.read(tag);
            case APE -> ApeTag.read(tag);
            case ID3V1 -> Id3Reader.readVersion1(tag);
            case EXTENDED_ID3V1 ->
                Tags.builder().onlyInBlocks("the extended ID3v1 tag").build();
            case LYRICS3 -> Tags.builder().onlyInBlocks("the Lyrics3 tag").build();
        };
    }

    public Tags tags() {
        Tags.Builder tags = Tags.builder()
                .complete(blocks.stream()
                        .sorted(Comparator.comparing(block -> Kind.valueOf(block.name())))
                        .map(block -> parse(Kind.valueOf(block.name()), block.data()))
                        .reduce(unread.build(), Rivals::merge));
        blocks.forEach(block -> tags.block(block.name(), block.place(), withoutOldPadding(block.data())));
        return tags.build();
    }

    /** Returns the bytes of a tag from around a file, without any measurements of the audio. */
    public static byte[] withoutMeasurements(Tags.Block tag) {
        return switch (Kind.valueOf(tag.name())) {
            case ID3V2 -> Id3Editor.withoutMeasurements(tag.data());
            case APE -> ApeTag.withoutMeasurements(tag.data());
            default -> tag.data();
        };
    }

    /** iTunes notes its encoder's padding in a comment, by which players would trim a new encoding wrongly. */
    private static byte[] withoutOldPadding(byte[] tag) {
        return Texts.latin(tag, 0, tag.length)
                .replace("iTunSMPB\0", "obsolete\0")
                .getBytes(StandardCharsets.ISO_8859_1);
    }
}
