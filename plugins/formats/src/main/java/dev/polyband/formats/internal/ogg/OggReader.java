package dev.polyband.formats.internal.ogg;

import dev.polyband.formats.internal.Ascii;
import dev.polyband.formats.internal.PacketDecoder;
import dev.polyband.spi.ByteSource;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The packets of an Ogg file's first stream, and of each stream that is chained to it, from pages that pass their checks. */
final class OggReader {
    private static final int LONGEST_PACKET = 1 << 26;

    /**
     * @param granule its page's if it is the last to end there, and otherwise -1
     * @param afterGap whether pages before it are lost
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Packet(byte[] bytes, long granule, boolean endsStream, boolean afterGap) {}

    private final ByteSource source;
    private final Deque<Packet> ready = new ArrayDeque<>();
    private final ByteArrayOutputStream partial = new ByteArrayOutputStream();
    private @Nullable OggPage nextStream;
    private @Nullable Integer indexSerial;
    private int serial;
    private int sequence;
    private boolean open;
    private boolean pastFirstPage;
    private boolean gap;
    private long bytesSkipped;
    private long places;
    private boolean cut;
    private boolean hasOtherStreams;

    OggReader(ByteSource source) {
        this.source = source;
    }

    /** Moves to the start of the next stream, and tells whether there is one. */
    boolean nextStream() throws IOException {
        OggPage page = nextStream == null ? nextPage() : nextStream;
        for (boolean stray = false; page != null && !page.has(OggPage.FIRST); page = nextPage()) {
            places += stray || page.serial() != serial ? 0 : 1;
            hasOtherStreams |= page.serial() != serial;
            stray = true;
        }
        nextStream = null;
        if (page == null) {
            return false;
        }
        ready.clear();
        partial.reset();
        serial = page.serial();
        sequence = page.sequence();
        pastFirstPage = false;
        split(page);
        return true;
    }

    /** Returns the stream's next packet, or null at its end. */
    @Nullable
    Packet next() throws IOException {
        while (ready.isEmpty() && open) {
            OggPage page = nextPage();
            if (page == null || (page.has(OggPage.FIRST) && pastFirstPage)) {
                nextStream = page;
                open = false;
                cut = true;
            } else if (page.serial() == serial) {
                pastFirstPage = true;
                split(page);
            } else {
                hasOtherStreams = true;
            }
        }
        return ready.poll();
    }

    private void split(OggPage page) throws IOException {
        if (page.sequence() != sequence) {
            places += gap ? 0 : 1;
            gap = true;
            partial.reset();
        }
        sequence = page.sequence() + 1;
        open = !page.has(OggPage.LAST);
        byte[] lacing = page.lacing();
        int lastEnd = lacing.length - 1;
        while (lastEnd >= 0 && (lacing[lastEnd] & 0xff) == OggPage.FULL) {
            lastEnd--;
        }
        boolean headless = page.has(OggPage.CONTINUED) && partial.size() == 0;
        for (int i = 0, at = 0; i < lacing.length; at += lacing[i++] & 0xff) {
            int size = lacing[i] & 0xff;
            if (!headless) {
                partial.write(page.body(), at, size);
            }
            if (size < OggPage.FULL && !headless) {
                ready.add(new Packet(
                        partial.toByteArray(), i == lastEnd ? page.granule() : -1, i == lastEnd && !open, gap));
                partial.reset();
                gap = false;
            }
            headless &= size == OggPage.FULL;
        }
        if (partial.size() > LONGEST_PACKET) {
            throw new IOException("it has an Ogg packet of over " + (LONGEST_PACKET >> 20) + " MB");
        }
    }

    /** Passes over the pages of an index, which hold no audio. */
    private @Nullable OggPage nextPage() throws IOException {
        OggPage page = nextSoundPage();
        for (; page != null; page = nextSoundPage()) {
            if (page.has(OggPage.FIRST) && Ascii.has(page.body(), 0, OggPage.SKELETON)) {
                indexSerial = page.serial();
            } else if (indexSerial == null || indexSerial != page.serial()) {
                break;
            }
        }
        return page;
    }

    private @Nullable OggPage nextSoundPage() throws IOException {
        boolean junk = false;
        for (byte[] header = source.peek(OggPage.HEADER); header.length > 0; header = source.peek(OggPage.HEADER)) {
            if (header.length == OggPage.HEADER && header[0] == 'O' && Ascii.has(header, 0, OggPage.MAGIC)) {
                int headerBytes = OggPage.HEADER + (header[OggPage.HEADER - 1] & 0xff);
                byte[] bytes = source.peek(headerBytes + OggPage.sum(source.peek(headerBytes), OggPage.HEADER));
                OggPage page = OggPage.read(new ByteArrayInputStream(bytes));
                if (page.body().length == OggPage.sum(page.lacing(), 0) && Arrays.equals(page.bytes(), bytes)) {
                    source.seek(source.position() + bytes.length);
                    places += junk ? 1 : 0;
                    gap |= junk && open;
                    return page;
                }
            }
            if (junk || !source.skipTag()) {
                junk |= source.read() != 0;
                bytesSkipped++;
            }
        }
        places += junk && !open ? 1 : 0;
        return null;
    }

    long bytesSkipped() {
        return bytesSkipped;
    }

    /** Counts a packet that the codec could not use. */
    void countDamage() {
        places++;
    }

    List<String> damage() {
        List<String> damage = new ArrayList<>();
        if (cut) {
            damage.add("is cut short: it lacks its last page");
        }
        if (places > 0) {
            damage.add(PacketDecoder.damagedIn(places));
        }
        if (hasOtherStreams) {
            damage.add("holds other streams beside its first, which were not read");
        }
        return damage;
    }
}
