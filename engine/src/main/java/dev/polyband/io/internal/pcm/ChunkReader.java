package dev.polyband.io.internal.pcm;

import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.OuterTags;
import dev.polyband.io.internal.tags.Texts;
import dev.polyband.spi.ByteSource;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Walks the chunks of a WAV or an AIFF file, on both sides of the audio, and keeps those that hold tags. */
abstract class ChunkReader implements PcmDecoder.Container {
    static final long ALL_ONES = 0xffff_ffffL;

    private static final int MAX_CHUNKS = 10_000;

    /** Filling, and figures of the old samples that would be false of new ones. */
    private static final Set<String> NOT_KEPT =
            Set.of("JUNK", "junk", "PAD ", "FLLR", "fact", "FVER", "PEAK", "levl", "MD5 ");

    private static final Set<String> USUAL =
            Set.of("data", "fmt ", "fact", "LIST", "id3 ", "ID3 ", "cue ", "smpl", "bext", "SSND", "COMM", "MARK");

    final ByteSource source;
    final ByteOrder order;
    final List<Tags.Block> blocks = new ArrayList<>();
    final Tags.Builder unread = Tags.builder();
    final List<String> damage = new ArrayList<>();

    /** What {@link #structure} finds. */
    @Nullable
    ByteBuffer stated;

    long audioStart = -1;

    long audioBytes;

    private long afterHeader;
    private long lastSize;
    private long bytesKept;
    private int chunks;
    private boolean restRead;

    ChunkReader(ByteSource source, ByteOrder order) {
        this.source = source;
        this.order = order;
    }

    /** Reads as much as it needs of a chunk that is no tag, and tells whether it was one of those. */
    abstract boolean structure(String id, long size) throws IOException;

    abstract Tags chunkTags();

    /** Returns the chunk that states the format, once the header is read. */
    ByteBuffer format() {
        return Objects.requireNonNull(stated);
    }

    @Override
    public Tags tags() {
        return Tags.builder().complete(chunkTags()).complete(unread.build()).build();
    }

    /** Reads up to the audio, and in a regular file, what follows it too. The source then stands at the audio. */
    void readHeader() throws IOException {
        while (stated == null || audioStart < 0) {
            if (++chunks > MAX_CHUNKS) {
                throw new IOException("no audio among its first " + MAX_CHUNKS + " chunks; it is damaged");
            }
            ByteBuffer header = take(source, 8, order);
            lastSize = Integer.toUnsignedLong(header.getInt(4));
            afterHeader = source.position() + lastSize;
            String id = id(header, 0);
            if (!structure(id, lastSize)) {
                keep(id, lastSize, audioStart < 0 ? Tags.Place.BEFORE_AUDIO : Tags.Place.AFTER_AUDIO);
            }
            if (stated == null || audioStart < 0) {
                skipChunk(afterHeader, lastSize);
            }
        }
        if (audioBytes == PcmDecoder.UNKNOWN) {
            restRead = true;
        } else if (audioStart + audioBytes > afterHeader || lastSize == ALL_ONES) {
            afterHeader = audioStart + audioBytes; // RF64 has the true size elsewhere.
            lastSize = audioBytes;
        }
        if (source.size().isPresent()) {
            readRest();
        }
        source.seek(audioStart);
    }

    @Override
    public void readRest() throws IOException {
        if (restRead) {
            return;
        }
        restRead = true;
        skipChunk(afterHeader, lastSize);
        while (++chunks <= MAX_CHUNKS) {
            if (source.skipTag()) {
                continue;
            }
            if (!isAtChunk()) {
                break;
            }
            ByteBuffer header = take(source, 8, order);
            long size = Integer.toUnsignedLong(header.getInt(4));
            long end = source.position() + size;
            keep(id(header, 0), size, Tags.Place.AFTER_AUDIO);
            skipChunk(end, size);
            if (source.position() < end) {
                damage.add("is cut short after its audio, or its header understates the length");
            }
        }
        PcmDecoder.strayBytes(source).ifPresent(damage::add);
    }

    /** Tells whether a chunk of tags starts here, and not audio or another file. */
    boolean isAtChunk() throws IOException {
        byte[] header = source.peek(8);
        String id = Texts.latin(header, 0, 4);
        return header.length == 8
                && id.matches("[\\w(][ -~]{3}")
                && !id.matches("RIF[FX]|RF64|FORM|data|SSND|fmt |COMM")
                && Integer.toUnsignedLong(ByteBuffer.wrap(header).order(order).getInt(4)) + source.position() + 8
                        <= source.size().orElse(source.position() + OuterTags.MOST_BYTES);
    }

    void keep(String id, long size, Tags.Place place) throws IOException {
        if (NOT_KEPT.contains(id) || !id.matches("[ -~]{4}")) {
            return;
        }
        bytesKept += size;
        if (bytesKept > OuterTags.MOST_BYTES) {
            unread.unread(OuterTags.TOO_LARGE);
        } else {
            blocks.add(new Tags.Block(id, place, source.readNBytes((int) size)));
        }
    }

    /** Some writers leave out the byte that pads an odd size. Then the next chunk's name starts at once. */
    private void skipChunk(long end, long size) throws IOException {
        source.seek(end);
        if (size % 2 == 1 && !USUAL.contains(Texts.latin(source.peek(4), 0, 4))) {
            source.seek(end + 1);
        }
    }

    @Override
    public List<String> damage() {
        return damage;
    }

    /** Returns the four characters at a place. */
    static String id(ByteBuffer bytes, int at) {
        byte[] name = new byte[4];
        bytes.get(at, name);
        return Texts.latin(name, 0, name.length);
    }

    /** Reads part of a header. */
    static ByteBuffer take(ByteSource source, int count, ByteOrder order) throws IOException {
        byte[] bytes = source.readNBytes(count);
        if (bytes.length < count) {
            throw new IOException("it ends before its audio starts; it is cut short or damaged");
        }
        return ByteBuffer.wrap(bytes).order(order);
    }
}
