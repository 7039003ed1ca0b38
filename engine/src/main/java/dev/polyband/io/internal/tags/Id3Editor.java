package dev.polyband.io.internal.tags;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Predicate;

/** Changes single frames of an ID3v2 tag, and keeps its version and the bytes of all others. */
public final class Id3Editor {
    private static final int UNSYNCHRONISED = 128;
    private static final int EXTENDED = 64;
    private static final int FOOTER = 16;

    private Id3Editor() {}

    public static byte[] withoutMeasurements(byte[] tag) {
        return Id3Reader.size(tag, "ID3") < 0 ? tag : edit(tag, new byte[0], Measurements::isOne);
    }

    /** Returns a tag that starts by naming the encoder, in ASCII of under 127 letters. Bytes that are no tag get one ahead. */
    public static byte[] withEncoder(byte[] tag, String encoder) {
        if (encoder.isEmpty()) {
            return tag;
        }
        if (Id3Reader.size(tag, "ID3") < 0) {
            byte[] own = withEncoder(Texts.utf8("ID3\4\0\0\0\0\0\0"), encoder);
            return ByteBuffer.allocate(own.length + tag.length)
                    .put(own)
                    .put(tag)
                    .array();
        }
        char size = (char) (1 + encoder.length());
        String header = tag[3] == 2 ? "TSS\0\0" + size : "TSSE\0\0\0" + size + "\0\0";
        return edit(tag, Texts.utf8(header + "\0" + encoder), name -> name.matches("TSSE?"));
    }

    /** The extended header goes, since its checksum would be false. */
    private static byte[] edit(byte[] tag, byte[] first, Predicate<String> unwanted) {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        frames.writeBytes(first);
        if (!Id3Reader.copyFrames(tag, unwanted, frames) && first.length == 0) {
            return tag;
        }
        byte[] header = Arrays.copyOf(tag, Id3Reader.HEADER);
        header[5] &= (byte) ~(EXTENDED | (tag[3] < 4 ? UNSYNCHRONISED : 0));
        ByteBuffer.wrap(header).putInt(6, Id3Writer.sevenBits(frames.size()));
        ByteArrayOutputStream edited = new ByteArrayOutputStream();
        edited.writeBytes(header);
        edited.writeBytes(frames.toByteArray());
        if (tag[3] == 4 && (tag[5] & FOOTER) != 0) {
            edited.writeBytes(Texts.utf8("3DI"));
            edited.write(header, 3, header.length - 3);
        }
        return edited.toByteArray();
    }
}
