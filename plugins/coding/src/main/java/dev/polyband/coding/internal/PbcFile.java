package dev.polyband.coding.internal;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.internal.FileErrors;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Banks;
import dev.polyband.io.internal.Input;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** The container of a {@code .pbc} file, as docs/coding.md defines it. */
public final class PbcFile {
    public static final int PACKET_OVERHEAD = 24;

    private static final int MAGIC = 0x5042_431a;
    private static final int VERSION = 1;
    private static final int SYNC = 0x506b_a5c3;
    private static final int MAX_HEADER_BYTES = 1 << 24;
    private static final int MAX_BANK_BYTES = 1 << 25;

    /** Of all channels in a packet. */
    private static final int MAX_SAMPLES = 1 << 22;

    private static final int MAX_PAYLOAD_BYTES = 8 * MAX_SAMPLES;

    /** What all packets share. {@code granules} is the most that one holds. */
    public record Header(AudioInfo info, Bank bank, Grid grid, int granules) {
        public Header {
            Coding.requireCritical(bank);
            if (granules < 1
                    || (long) granules * grid.granule * info.channels() > MAX_SAMPLES
                    || (long) granules * grid.granule > 1 << 20) {
                throw new IllegalArgumentException("a packet of this bank and " + info.channels()
                        + " channels would pass the limit of " + MAX_SAMPLES + " samples");
            }
        }

        public int span() {
            return granules * grid.granule;
        }
    }

    /** A packet that was read. {@code length} is its audio samples, which fall short of the span only in the last. */
    static final class Chunk {
        /** The bytes that were passed over before it. */
        long skipped;

        int index;
        int length;
        byte[] payload = {};
    }

    /** The bytes that a header took. */
    public record HeaderSize(int bankBytes, int otherBytes) {}

    private PbcFile() {}

    public static HeaderSize writeHeader(Header header, OutputStream out) throws IOException {
        ByteArrayOutputStream bank = new ByteArrayOutputStream();
        try (OutputStream packed = new DeflaterOutputStream(bank)) {
            packed.write(Banks.toJson(header.bank).getBytes(StandardCharsets.UTF_8));
        }
        AudioInfo info = header.info;
        ByteBuffer bytes = ByteBuffer.allocate(64 + 2 * header.grid.edges.length + bank.size())
                .putInt(MAGIC)
                .putInt(VERSION)
                .putInt(0);
        bytes.putInt(info.sampleRateHz())
                .putShort((short) info.channels())
                .putInt(info.channelMask())
                .put((byte)
                        (info.encoding().isFloat()
                                ? -info.encoding().bits()
                                : info.encoding().bits()));
        bytes.putInt(header.grid.granule).putShort((short) header.granules).putShort((short) header.grid.groups());
        Arrays.stream(header.grid.edges).skip(1).forEach(edge -> bytes.putShort((short) edge));
        bytes.put(bank.toByteArray()).putInt(8, bytes.position() - 12);
        bytes.putInt(crc(bytes.array(), 0, bytes.position()));
        out.write(bytes.array(), 0, bytes.position());
        return new HeaderSize(bank.size(), bytes.position() - bank.size());
    }

    /** Opens a file, or for the name {@code -}, standard input. */
    static InputStream open(Path file) throws IOException {
        try {
            return new BufferedInputStream(Input.open(file));
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /** Reads the start of a stream that {@link #open} gave, with errors that name its file. */
    static Header readHeader(InputStream in, Path file) throws IOException {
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
        FileErrors.requireVersion(start.getInt(4), VERSION);
        int size = Math.max(0, Math.min(MAX_HEADER_BYTES, start.getInt(8)));
        byte[] rest = in.readNBytes(size + 4);
        ByteBuffer bytes =
                ByteBuffer.allocate(12 + rest.length).put(start).put(rest).position(12);
        if (rest.length < size + 4 || bytes.getInt(12 + size) != crc(bytes.array(), 0, 12 + size)) {
            throw new IOException("its header, which holds the bank, is damaged or cut short");
        }
        try {
            return parseHeader(bytes);
        } catch (IllegalArgumentException | BufferUnderflowException | NoSuchElementException e) {
            throw new IOException("its header is inconsistent: " + e.getMessage(), e);
        }
    }

    private static Header parseHeader(ByteBuffer bytes) throws IOException {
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
        int granule = bytes.getInt();
        int granules = bytes.getShort();
        int[] edges = parseEdges(bytes);
        try (InputStream text = new InflaterInputStream(
                new ByteArrayInputStream(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining()))) {
            Bank bank = Banks.fromJson(bankText(text));
            List<Band> bands = bank.bands(rate);
            if (granule < 1 || granule % Band.commonPeriod(bands) != 0 || edges[edges.length - 1] != bands.size()) {
                throw new IllegalArgumentException("its cells do not fit its bank");
            }
            return new Header(info, bank, new Grid(bands, granule, edges), granules);
        }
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

    private static String bankText(InputStream inflated) throws IOException {
        byte[] text = inflated.readNBytes(MAX_BANK_BYTES + 1);
        if (text.length > MAX_BANK_BYTES) {
            throw new IOException("its bank is larger than the limit of " + (MAX_BANK_BYTES >> 20) + " MB");
        }
        return new String(text, StandardCharsets.UTF_8);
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

    /** Finds the next whole packet, past any damage, and tells whether there was one. The stream must support marks. */
    static boolean readPacket(InputStream in, Chunk chunk) throws IOException {
        ByteBuffer head = ByteBuffer.allocate(20);
        chunk.skipped = -4;
        for (int recent = 0, next; (next = in.read()) >= 0; ) {
            chunk.skipped++;
            recent = recent << 8 | next;
            if (recent != SYNC) {
                continue;
            }
            in.mark(MAX_PAYLOAD_BYTES + PACKET_OVERHEAD);
            boolean whole = in.readNBytes(head.putInt(0, SYNC).array(), 4, 16) == 16;
            int size = head.getInt(12);
            if (whole && head.getInt(16) == crc(head.array(), 0, 16) && size >= 0 && size <= MAX_PAYLOAD_BYTES) {
                chunk.index = head.getInt(4);
                chunk.length = head.getInt(8);
                chunk.payload = in.readNBytes(size);
                byte[] check = in.readNBytes(4);
                if (check.length == 4 && ByteBuffer.wrap(check).getInt() == crc(chunk.payload, 0, size)) {
                    return true;
                }
            }
            in.reset();
        }
        return false;
    }

    private static int crc(byte[] bytes, int from, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }
}
