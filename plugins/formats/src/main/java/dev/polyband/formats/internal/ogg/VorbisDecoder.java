package dev.polyband.formats.internal.ogg;

import dev.polyband.Encoding;
import dev.polyband.formats.internal.PacketDecoder;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.ForeignFormatException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Ogg Vorbis, a page at a time. Chained streams of one format are joined. If a stream's first page holds more samples than
 * its position counts, the first ones are dropped; on its last page, the last ones.
 */
final class VorbisDecoder extends PacketDecoder {
    private static final int MOST_SAMPLES_IN_A_PAGE = 1 << 24;
    private static final int LONGEST_GAP_SECONDS = 60;

    private final OggFormat format;
    private final OggReader ogg;
    private final AudioInfo info;
    private final float[][] audio;
    private VorbisCodec codec;
    private Tags tags = Tags.NONE;
    private boolean chained;

    /** The position that the last page stated, once there is one. */
    private long position;

    private boolean placed;

    VorbisDecoder(ByteSource source, OggFormat format) throws IOException {
        this.format = format;
        ogg = new OggReader(source);
        codec = (ogg.nextStream() ? readHeaders() : Optional.<VorbisCodec>empty())
                .orElseThrow(() -> new ForeignFormatException("Ogg Vorbis of an unusual kind, or damaged"));
        info = new AudioInfo(codec.rate(), codec.channels(), Encoding.S16, OggFormat.mask(codec.channels()));
        audio = new float[codec.channels()][0];
    }

    private Optional<VorbisCodec> readHeaders() throws IOException {
        OggReader.Packet identification = ogg.next();
        OggReader.Packet comments = ogg.next();
        OggReader.Packet books = ogg.next();
        if (identification == null || comments == null || books == null) {
            return Optional.empty();
        }
        Tags own = format.readTags(comments.bytes());
        tags = chained ? OggFormat.chain(tags, own) : own;
        chained = true;
        placed = false;
        try {
            return Optional.of(new VorbisCodec(identification.bytes(), books.bytes()));
        } catch (RuntimeException damaged) {
            return Optional.empty();
        }
    }

    @Override
    public AudioInfo info() {
        return info;
    }

    @Override
    public Tags tags() {
        return tags;
    }

    @Override
    protected boolean next() throws IOException {
        int count = 0;
        boolean afterGap = false;
        OggReader.Packet packet;
        do {
            packet = ogg.next();
            if (packet == null) {
                give(audio, 0, count);
                return count > 0 || nextStream();
            }
            afterGap |= packet.afterGap();
            int more = packet.bytes().length == 0 ? 0 : codec.decode(packet.bytes(), audio, count);
            if (more < 0) {
                ogg.countDamage();
                afterGap = true;
            }
            count += Math.max(0, more);
        } while (packet.granule() == -1 && (long) count * audio.length < MOST_SAMPLES_IN_A_PAGE);
        trim(count, packet, afterGap);
        return true;
    }

    private void trim(int count, OggReader.Packet last, boolean afterGap) {
        long granule = last.granule() == -1 ? position + count : last.granule();
        long excess = count - (granule - (placed ? position : 0));
        int dropped = (int) Math.max(0, Math.min(count, excess));
        if (afterGap && excess < 0 && -excess < (long) LONGEST_GAP_SECONDS * info.sampleRateHz()) {
            giveSilence(-excess);
        }
        give(audio, placed || last.endsStream() ? 0 : dropped, last.endsStream() ? count - dropped : count);
        // Until there is audio at a position above zero, the next page may still have some to drop.
        position = granule;
        placed |= granule > 0 || (count > 0 && granule == 0);
    }

    private boolean nextStream() throws IOException {
        if (!ogg.nextStream()) {
            return false;
        }
        codec = readHeaders().orElseThrow(() -> change("Vorbis", "a stream that is of another kind, or damaged,"));
        if (codec.rate() != info.sampleRateHz() || codec.channels() != info.channels()) {
            throw change(
                    info.channels() + " ch at " + info.sampleRateHz() + " Hz",
                    codec.channels() + " ch at " + codec.rate() + " Hz");
        }
        return true;
    }

    @Override
    public List<String> damage() {
        return ogg.damage();
    }
}
