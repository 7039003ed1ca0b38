package dev.polyband.coding.internal;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.internal.FileErrors;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.internal.Input;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The container of a {@code .pbc} file, as docs/codec.md defines it. */
public final class PbcFile {
    public static final int PACKET_OVERHEAD = 24;

    private static final int MAGIC = 0x5042_431a;
    private static final int VERSION = 2;
    private static final int SYNC = 0x506b_a5c3;
    private static final int MAX_HEADER_BYTES = 1 << 24;
    private static final int MAX_PAYLOAD_BYTES = 8 * Header.MAX_SAMPLES;

    /** The kinds of stream. Version 1 has only the first, and does not say so. */
    private static final int WHOLE_BANK = 0;

    private static final int NAMED_BANK = 1;
    private static final int ADAPTIVE = 2;

    /**
     * A packet that was read.
     *
     * @param skipped the bytes that were passed over before it
     * @param length its audio samples, which fall short of the span only in the last
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Chunk(long skipped, int index, int length, byte[] payload) {}

    /** The bytes that a header took. A bank's name counts among the others. */
    public record HeaderSize(int bankBytes, int otherBytes) {}

    private PbcFile() {}

    public static HeaderSize writeHeader(FixedHeader header, OutputStream out) throws IOException {
        Optional<String> name = StoredBank.nameOf(header.bank());
        byte[] bank = name.isPresent() ? StoredBank.byName(name.get()) : StoredBank.whole(header.bank());
        Grid grid = header.grid();
        ByteBuffer bytes =
                start(header.info(), name.isPresent() ? NAMED_BANK : WHOLE_BANK, 2 * grid.edges.length + bank.length);
        bytes.put((byte) (header.filled() ? 1 : 0));
        bytes.putInt(grid.granule).putShort((short) header.granules()).putShort((short) grid.groups());
        Arrays.stream(grid.edges).skip(1).forEach(edge -> bytes.putShort((short) edge));
        int bankBytes = name.isPresent() ? 0 : bank.length;
        return new HeaderSize(bankBytes, finish(bytes.put(bank), out) - bankBytes);
    }

    /** Returns the bytes that it took. */
    public static int writeHeader(AdaptiveHeader header, OutputStream out) throws IOException {
        return finish(start(header.info(), ADAPTIVE, 0).putInt(header.frame()).putShort((short) header.frames()), out);
    }

    private static ByteBuffer start(AudioInfo info, int kind, int moreBytes) {
        Encoding encoding = info.encoding();
        return ByteBuffer.allocate(64 + moreBytes)
                .putInt(MAGIC)
                .putInt(VERSION)
                .putInt(0)
                .putInt(info.sampleRateHz())
                .putShort((short) info.channels())
                .putInt(info.channelMask())
                .put((byte) (encoding.isFloat() ? -encoding.bits() : encoding.bits()))
                .put((byte) kind);
    }

    private static int finish(ByteBuffer bytes, OutputStream out) throws IOException {
        bytes.putInt(8, bytes.position() - 12);
        bytes.putInt(crc(bytes.array(), bytes.arrayOffset(), bytes.position()));
        out.write(bytes.array(), bytes.arrayOffset(), bytes.position());
        return bytes.position();
    }

    /** Tells whether a file starts as one of these does. A pipe cannot be asked, so it goes by its name. */
    public static boolean isOne(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return file.toString().endsWith(".pbc");
        }
        try (InputStream in = open(file)) {
            byte[] start = in.readNBytes(4);
            return start.length == 4 && ByteBuffer.wrap(start).getInt() == MAGIC;
        }
    }

    /** Opens a file, or for the name {@code -}, standard input. */
    public static InputStream open(Path file) throws IOException {
        try {
            return new BufferedInputStream(Input.open(file));
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /** Reads the start of a stream that {@link #open} gave, with errors that name its file. */
    public static Header readHeader(InputStream in, Path file) throws IOException {
        try {
            return readHeader(in);
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    private static Header readHeader(InputStream in) throws IOException {
        ByteBuffer start = ByteBuffer.wrap(in.readNBytes(12));
        if (start.limit() < 12 || start.getInt(0) != MAGIC) {
            throw new IOException("it is not a .pbc file; `polyband encode` makes one");
        }
        int version = start.getInt(4);
        if (version != 1) {
            FileErrors.requireVersion(version, VERSION);
        }
        int size = Math.max(0, Math.min(MAX_HEADER_BYTES, start.getInt(8)));
        byte[] rest = in.readNBytes(size + 4);
        ByteBuffer bytes =
                ByteBuffer.allocate(12 + rest.length).put(start).put(rest).position(12);
        if (rest.length < size + 4 || bytes.getInt(12 + size) != crc(bytes.array(), 0, 12 + size)) {
            throw new IOException("its header is damaged or cut short");
        }
        try {
            return parseHeader(bytes.limit(12 + size), version);
        } catch (BufferUnderflowException e) {
            throw new IOException("its header is too short for its fields", e);
        } catch (IllegalArgumentException | NoSuchElementException e) {
            throw new IOException("its header is inconsistent: " + e.getMessage(), e);
        }
    }

    private static Header parseHeader(ByteBuffer bytes, int version) throws IOException {
        int rate = bytes.getInt();
        int channels = bytes.getShort();
        int mask = bytes.getInt();
        int bits = bytes.get();
        AudioInfo info = new AudioInfo(
                rate,
                channels,
                Arrays.stream(Encoding.values())
                        .filter(e -> e.bits() == Math.abs(bits) && e.isFloat() == bits < 0)
                        .findAny()
                        .orElseThrow(),
                mask);
        int kind = version == 1 ? WHOLE_BANK : bytes.get();
        if (kind == ADAPTIVE) {
            return new AdaptiveHeader(info, bytes.getInt(), bytes.getShort());
        }
        if (kind != WHOLE_BANK && kind != NAMED_BANK) {
            throw new IOException("its stream is of a kind, " + kind + ", that is unknown here; use a newer Polyband");
        }
        boolean filled = version != 1 && bytes.get() != 0;
        int granule = bytes.getInt();
        int granules = bytes.getShort();
        int[] edges = parseEdges(bytes);
        Bank bank = kind == NAMED_BANK ? StoredBank.fromName(bytes) : StoredBank.fromWhole(bytes);
        List<Band> bands = bank.bands(rate);
        if (granule < 1 || granule % Band.commonPeriod(bands) != 0 || edges[edges.length - 1] != bands.size()) {
            throw new IllegalArgumentException("its cells do not fit its bank");
        }
        return new FixedHeader(info, bank, new Grid(bands, granule, edges), granules, filled);
    }

    /** The caller checks the last edge against the bank. */
    private static int[] parseEdges(ByteBuffer bytes) {
        int[] edges = new int[1 + Short.toUnsignedInt(bytes.getShort())];
        for (int g = 1; g < edges.length; g++) {
            edges[g] = bytes.getShort();
            if (edges[g] <= edges[g - 1]) {
                throw new IllegalArgumentException(
                        "group " + (g - 1) + " ends at band " + edges[g] + ", and so is empty");
            }
        }
        return edges;
    }

    public static void writePacket(int index, int length, byte[] payload, OutputStream out) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(PACKET_OVERHEAD + payload.length)
                .putInt(SYNC)
                .putInt(index)
                .putInt(length)
                .putInt(payload.length);
        bytes.putInt(crc(bytes.array(), 0, 16)).put(payload).putInt(crc(payload, 0, payload.length));
        out.write(bytes.array());
    }

    /** Returns the next whole packet, past any damage, or null at the end. The stream must support marks. */
    public static @Nullable Chunk readPacket(InputStream in) throws IOException {
        ByteBuffer head = ByteBuffer.allocate(20);
        long skipped = -4;
        for (int recent = 0, next; (next = in.read()) >= 0; ) {
            skipped++;
            recent = recent << 8 | next;
            if (recent != SYNC) {
                continue;
            }
            in.mark(MAX_PAYLOAD_BYTES + PACKET_OVERHEAD);
            boolean whole = in.readNBytes(head.putInt(0, SYNC).array(), 4, 16) == 16;
            int size = head.getInt(12);
            if (whole && head.getInt(16) == crc(head.array(), 0, 16) && size >= 0 && size <= MAX_PAYLOAD_BYTES) {
                byte[] payload = in.readNBytes(size);
                byte[] check = in.readNBytes(4);
                if (check.length == 4 && ByteBuffer.wrap(check).getInt() == crc(payload, 0, size)) {
                    return new Chunk(skipped, head.getInt(4), head.getInt(8), payload);
                }
            }
            in.reset();
        }
        return null;
    }

    private static int crc(byte[] bytes, int from, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }
}
