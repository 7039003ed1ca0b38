package dev.polyband.io;

import dev.polyband.Encoding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.Set;

/** Finds the format and the audio in a RIFF, RIFX or RF64 file. No size in the file decides an allocation. */
final class WavParser {
    /** The length of audio that runs to the end of the file. */
    static final long UNKNOWN = Long.MAX_VALUE;

    /**
     * What a header says.
     *
     * @param dataBytes where the audio ends at the latest
     * @param sizeIsTrue false where a streaming writer put a placeholder
     */
    record Header(AudioInfo info, int sampleBytes, ByteOrder order, long dataBytes, boolean sizeIsTrue) {}

    private record Format(AudioInfo info, int sampleBytes) {}

    private static final long ALL_ONES = 0xffff_ffffL;
    private static final int MAX_CHUNKS = 10_000;

    private final FileChannel channel;
    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    private long position;

    private WavParser(FileChannel channel) {
        this.channel = channel;
    }

    /** Leaves the channel at the first sample. It seeks only if the audio comes before its format. */
    static Header parse(FileChannel channel) throws IOException {
        try {
            return new WavParser(channel).header();
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Reads until the buffer is full or the file ends. */
    static void fill(FileChannel channel, ByteBuffer buffer) throws IOException {
        int count = 0;
        while (buffer.hasRemaining() && count >= 0) {
            count = channel.read(buffer);
        }
    }

    private Header header() throws IOException {
        long riffEnd = readPreamble();
        Format format = null;
        long dataStart = -1;
        long dataBytes = 0;
        long largeSize = UNKNOWN;
        for (int chunks = 0; format == null || dataStart < 0; chunks++) {
            if (chunks == MAX_CHUNKS) {
                throw new IOException("no audio among its first " + MAX_CHUNKS + " chunks; it is damaged");
            }
            ByteBuffer chunk = read(8);
            String id = id(chunk, 0);
            long size = Integer.toUnsignedLong(chunk.getInt(4));
            long next = position + size + size % 2;
            if (id.equals("fmt ") && size >= 16) {
                format = format(read((int) Math.min(size, 40)));
            } else if (id.equals("ds64") && size >= 16) {
                long stated = read(16).getLong(8);
                largeSize = stated > 0 ? stated : UNKNOWN;
            } else if (id.equals("data")) {
                dataStart = position;
                boolean neverFilledIn = size == 0 && (riffEnd <= position || riffEnd == ALL_ONES + 8);
                dataBytes = size == ALL_ONES ? largeSize : neverFilledIn ? UNKNOWN : size;
            }
            if (format == null || !id.equals("data")) {
                skipTo(next);
            }
        }
        if (position != dataStart) {
            channel.position(dataStart);
        }
        boolean placeholder = dataBytes == UNKNOWN || Math.abs(dataBytes - (1L << 31)) <= 1 << 16;
        return new Header(format.info(), format.sampleBytes(), order, dataBytes, !placeholder);
    }

    /** Returns where the file says that it ends. */
    private long readPreamble() throws IOException {
        ByteBuffer start = ByteBuffer.allocate(12);
        fill(channel, start);
        position = start.position();
        if (position == 0) {
            throw new IOException("it is empty");
        }
        String magic = id(start, 0);
        if (!Set.of("RIFF", "RIFX", "RF64", "BW64").contains(magic)
                || !id(start, 8).equals("WAVE")) {
            throw new IOException(
                    "it is " + otherFormat(magic) + "; convert it to WAV, with sox or ffmpeg for example");
        }
        order = magic.equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        return Integer.toUnsignedLong(start.order(order).getInt(4)) + 8;
    }

    private static String otherFormat(String magic) {
        return switch (magic) {
            case "fLaC" -> "FLAC";
            case "OggS" -> "Ogg";
            case "FORM" -> "AIFF";
            case ".snd" -> "AU";
            default -> magic.startsWith("ID3") ? "MP3" : "not a WAV file";
        };
    }

    private static Format format(ByteBuffer fields) throws IOException {
        int tag = Short.toUnsignedInt(fields.getShort(0));
        int channels = Short.toUnsignedInt(fields.getShort(2));
        int frameBytes = Short.toUnsignedInt(fields.getShort(12));
        int bits = Short.toUnsignedInt(fields.getShort(14));
        boolean extensible = tag == WavHeader.EXTENSIBLE && fields.limit() == 40;
        if (extensible) {
            tag = fields.getInt(24) & 0xffff;
        }
        if (tag != WavHeader.PCM && tag != WavHeader.FLOAT) {
            String codec = tag == 6 ? "A-law" : tag == 7 ? "mu-law" : "codec " + tag;
            throw new IOException("its audio is compressed (" + codec + "); convert it to PCM or float WAV");
        }
        int usedBytes = (bits + 7) / 8;
        // ALSA's S24_LE, as arecord saves it: 24 bits at the bottom of four bytes.
        boolean padded = !extensible && bits == 24 && fields.order() == ByteOrder.LITTLE_ENDIAN;
        int sampleBytes = padded && frameBytes == 4 * channels ? 4 : usedBytes;
        if (frameBytes != channels * sampleBytes) {
            throw new IOException("its header is inconsistent: " + channels + " channels of " + bits
                    + " bits in frames of " + frameBytes + " bytes");
        }
        Encoding encoding = encoding(tag == WavHeader.FLOAT, 8 * usedBytes);
        return new Format(
                new AudioInfo(fields.getInt(4), channels, encoding, extensible ? fields.getInt(20) : 0), sampleBytes);
    }

    private static Encoding encoding(boolean isFloat, int bits) throws IOException {
        for (Encoding encoding : Encoding.values()) {
            if (encoding.isFloat() == isFloat && encoding.bits() == bits) {
                return encoding;
            }
        }
        throw new IOException("it holds " + bits + "-bit " + (isFloat ? "floats" : "integers")
                + "; convert it to integers of 8 to 32 bits, or floats of 32 or 64");
    }

    private ByteBuffer read(int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(count).order(order);
        fill(channel, bytes);
        if (bytes.hasRemaining()) {
            throw new IOException("it ends before its audio starts; it is cut short or damaged");
        }
        position += count;
        return bytes;
    }

    private void skipTo(long next) throws IOException {
        while (position < next) {
            read((int) Math.min(next - position, 1 << 16));
        }
    }

    private static String id(ByteBuffer bytes, int at) {
        byte[] id = new byte[4];
        bytes.get(at, id);
        return new String(id, StandardCharsets.ISO_8859_1);
    }
}
