package dev.polyband.formats.internal.flac;

import dev.polyband.Encoding;
import dev.polyband.formats.internal.Ascii;
import dev.polyband.formats.internal.VorbisComments;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ForeignFormatException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The blocks ahead of a FLAC stream's audio. A tag's block is named by the number of its type. */
public final class FlacMetadata {
    public static final String MAGIC = "fLaC";

    static final int STREAM_INFO_BYTES = 34;
    static final int PADDING = 1;
    static final int COMMENTS = 4;
    static final int PICTURE = 6;

    private static final int SEEK_TABLE = 3;
    static final int CUE_SHEET = 5;
    private static final int FORBIDDEN = 127;
    private static final int MOST_BLOCKS = 10_000;
    private static final int MOST_BYTES = 1 << 27;
    private static final int[] USUAL_MASKS = {0, 0, 0, 0x7, 0x33, 0x607, 0x60f, 0x70f, 0x63f};

    final AudioInfo info;
    final int bits;

    /** The frames, or 0 if they are not stated. */
    final long total;

    /** Zeros if it is not stated. */
    final byte[] md5;

    final Tags tags;

    @SuppressWarnings("ArrayRecordComponent")
    private record Raw(int type, byte[] body) {}

    private FlacMetadata(List<Raw> blocks, Tags.Builder found) throws IOException {
        byte[] stream = blocks.stream()
                .filter(block -> block.type == 0 && block.body.length >= STREAM_INFO_BYTES)
                .findFirst()
                .orElseThrow(() -> new ForeignFormatException("FLAC without its STREAMINFO block"))
                .body;
        long packed = ByteBuffer.wrap(stream).getLong(10);
        int rate = (int) (packed >>> 44);
        int channels = (int) (packed >> 41 & 7) + 1;
        bits = (int) (packed >> 36 & 31) + 1;
        total = packed & (1L << 36) - 1;
        md5 = Arrays.copyOfRange(stream, 18, STREAM_INFO_BYTES);
        List<String> lines = new ArrayList<>();
        Tags.Builder tracks = Tags.builder();
        for (Raw block : blocks) {
            try {
                switch (block.type) {
                    case 0, PADDING, SEEK_TABLE -> {}
                    case COMMENTS ->
                        lines.addAll(VorbisComments.of(block.body, 0).lines());
                    case PICTURE -> found.picture(VorbisComments.picture(block.body));
                    case CUE_SHEET -> readTracks(ByteBuffer.wrap(block.body), rate, tracks);
                    default -> found.onlyInBlocks("another program's block of data");
                }
                if (block.type != 0 && block.type != SEEK_TABLE) { // Its offsets are those of the old frames.
                    found.block(String.valueOf(block.type), Tags.Place.BEFORE_AUDIO, block.body);
                }
            } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException damaged) {
                found.unread("a damaged block of tags");
            }
        }
        VorbisComments.read(lines, found);
        tags = found.complete(tracks.build()).build();
        info = new AudioInfo(
                rate,
                channels,
                List.of(Encoding.U8, Encoding.S16, Encoding.S24, Encoding.S32).get((bits - 1) / 8),
                mask(lines, channels));
    }

    /** Reads from the four bytes that mark a stream up to its first frame. */
    public static FlacMetadata read(InputStream in) throws IOException {
        if (!Ascii.has(in.readNBytes(4), 0, MAGIC)) {
            throw new IOException("its FLAC header is damaged");
        }
        List<Raw> blocks = new ArrayList<>();
        Tags.Builder tags = Tags.builder();
        long bytes = 0;
        for (int header = 0, count = 0; header >= 0; count++) {
            header = ByteBuffer.wrap(whole(in, 4)).getInt();
            int type = header >> 24 & 127;
            if (type == FORBIDDEN || count == MOST_BLOCKS) {
                throw new IOException("its FLAC header is damaged");
            }
            byte[] body = whole(in, header & 0xff_ffff);
            bytes += body.length;
            if (bytes <= MOST_BYTES) {
                blocks.add(new Raw(type, body));
            } else {
                tags.unread("the tags past " + (MOST_BYTES >> 20) + " MB");
            }
        }
        return new FlacMetadata(blocks, tags);
    }

    private static byte[] whole(InputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        if (bytes.length < count) {
            throw new IOException("it ends before its audio starts; it is cut short or damaged");
        }
        return bytes;
    }

    /** Returns the layout that the comments state, or else the usual one. */
    static int mask(List<String> lines, int channels) {
        String start = VorbisComments.MASK + "=0X";
        return lines.stream()
                .filter(line -> line.regionMatches(true, 0, start, 0, start.length()))
                .map(line -> line.substring(start.length()).toUpperCase(Locale.ROOT))
                .filter(digits -> digits.matches("\\p{XDigit}{1,8}"))
                .map(digits -> Integer.parseUnsignedInt(digits, 16))
                .findFirst()
                .orElse(USUAL_MASKS[channels]);
    }

    /** Each track but the lead-out is a cue, at its index 1. */
    private static void readTracks(ByteBuffer sheet, int rate, Tags.Builder tags) {
        boolean plain = sheet.get(0) == 0;
        for (int left = (sheet.get(395) & 0xff) - 1, at = 396; left > 0; left--) {
            long start = sheet.getLong(at);
            int indexes = sheet.get(at + 35) & 0xff;
            plain &= sheet.get(at + 9) == 0 && indexes == 1;
            String name = "Track " + (sheet.get(at + 8) & 0xff);
            at += 36;
            for (int i = 0; i < indexes; i++, at += 12) {
                if (sheet.get(at + 8) == 1 || indexes == 1) {
                    tags.cue((double) (start + sheet.getLong(at)) / rate, name);
                }
            }
        }
        if (!plain) {
            tags.onlyInBlocks("the cue sheet's gaps and codes");
        }
    }
}
