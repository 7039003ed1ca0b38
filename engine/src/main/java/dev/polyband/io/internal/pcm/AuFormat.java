package dev.polyband.io.internal.pcm;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Texts;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.FileFormat;
import dev.polyband.spi.ForeignFormatException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Sun's AU, which is only read. */
public final class AuFormat implements FileFormat {
    private static final ByteOrder ORDER = ByteOrder.BIG_ENDIAN;
    private static final int HEADER = 24;
    private static final int LONGEST_NOTE = 1 << 20;

    @Override
    public String name() {
        return "AU";
    }

    @Override
    public List<String> extensions() {
        return List.of("au", "snd");
    }

    @Override
    public boolean recognizes(byte[] head) {
        return Texts.latin(head, 0, 4).equals(".snd");
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        long start = source.position();
        ByteBuffer header = ChunkReader.take(source, HEADER, ORDER);
        int code = header.getInt(12);
        Packing packing =
                switch (code) {
                    case 1 -> new Packing(Packing.Kind.MU_LAW, 1, ORDER);
                    case 2, 3, 4, 5 -> new Packing(Packing.Kind.SIGNED, code - 1, ORDER);
                    case 6, 7 -> new Packing(Packing.Kind.FLOAT, 4 * (code - 5), ORDER);
                    case 27 -> new Packing(Packing.Kind.A_LAW, 1, ORDER);
                    default -> throw new ForeignFormatException("a compressed AU file (codec " + code + ")");
                };
        long offset = Math.max(HEADER, Integer.toUnsignedLong(header.getInt(4)));
        byte[] note = source.readNBytes((int) Math.min(LONGEST_NOTE, offset - HEADER));
        source.seek(start + offset);
        if (source.position() < start + offset) {
            throw new IOException("it ends before its audio starts; it is cut short or damaged");
        }
        long size = Integer.toUnsignedLong(header.getInt(8));
        return new PcmDecoder(
                source,
                new Rest(source, tags(Texts.guess(note, 0, note.length)), new ArrayList<>()),
                new AudioInfo(header.getInt(16), header.getInt(20), packing.encoding()),
                packing,
                size == ChunkReader.ALL_ONES || size == 0 ? PcmDecoder.UNKNOWN : size);
    }

    /** The note is free text, in which FFmpeg and SoX put a field on each line. */
    private static Tags tags(String note) {
        Tags.Builder tags = Tags.builder();
        for (String line : note.lines().toList()) {
            int equals = line.matches("\\w+=.*") ? line.indexOf('=') : -1;
            String name = equals < 0 ? "COMMENT" : Texts.fieldName(line.substring(0, equals));
            if (!name.isEmpty()) {
                tags.field(name, line.substring(equals + 1));
            }
        }
        return tags.build();
    }

    private record Rest(ByteSource source, Tags tags, List<String> damage) implements PcmDecoder.Container {
        @Override
        public void readRest() throws IOException {
            PcmDecoder.strayBytes(source).ifPresent(damage::add);
        }
    }
}
