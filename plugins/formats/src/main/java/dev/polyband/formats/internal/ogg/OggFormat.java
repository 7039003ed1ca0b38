package dev.polyband.formats.internal.ogg;

import dev.polyband.formats.internal.BuiltInFormat;
import dev.polyband.formats.internal.Transcoder;
import dev.polyband.formats.internal.VorbisComments;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.Encoder;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A lossy codec in Ogg, which {@code ffmpeg} writes. Its comments are the second of a stream's headers. */
abstract class OggFormat extends BuiltInFormat {

    /** For each channel count, the speakers that Vorbis and Opus have, as WAV's mask. */
    private static final int[] MASKS = {0, 0, 0, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f};

    private final String mark;
    private final String commentsMark;
    private final int headers;

    /** The marks are what the first two of a stream's {@code headers} start with. */
    OggFormat(String name, String mark, String commentsMark, int headers, String... extensions) {
        super(name, Writing.LOSSY, extensions);
        this.mark = mark;
        this.commentsMark = commentsMark;
        this.headers = headers;
    }

    @Override
    public boolean recognizes(byte[] head) {
        return OggPage.opensWith(head, mark);
    }

    static int mask(int channels) {
        return channels < MASKS.length ? MASKS[channels] : 0;
    }

    Tags readTags(byte[] packet) {
        Tags.Builder tags = Tags.builder();
        try {
            VorbisComments.read(VorbisComments.of(packet, commentsMark.length()).lines(), tags);
            return tags.block("comments", Tags.Place.BEFORE_AUDIO, packet).build();
        } catch (BufferUnderflowException damaged) {
            return Tags.builder().unread("the damaged comments").build();
        }
    }

    /** Returns a first stream's tags, with a note if a later stream has others. */
    static Tags chain(Tags first, Tags later) {
        boolean same = later.fields().stream()
                .allMatch(field ->
                        field.name().equals("ENCODER") || first.fields().contains(field));
        return same
                ? first
                : Tags.builder()
                        .complete(first)
                        .unread("the tags of its later parts")
                        .build();
    }

    @Override
    public Optional<byte[]> withoutMeasurements(Tags.Block block) {
        return Optional.of(VorbisComments.of(block.data(), commentsMark.length())
                .withoutMeasurements()
                .bytes());
    }

    Encoder transcoder(ByteSink sink, AudioInfo info, Tags tags, int rate, List<String> options) throws IOException {
        Transcoder.Target target = new Transcoder.Target(name(), rate, mask(info.channels()), options);
        return new Transcoder(sink, info, tags, target, (coded, kept, seconds) -> copy(coded, kept, sink));
    }

    private VorbisComments comments(Tags tags, VorbisComments ofFfmpeg) {
        for (Tags.Block block : tags.blocks()) {
            if (block.place() == Tags.Place.BEFORE_AUDIO) {
                return VorbisComments.of(block.data(), commentsMark.length());
            }
        }
        List<String> lines = VorbisComments.linesOf(tags);
        tags.pictures().forEach(picture -> lines.add(VorbisComments.line(picture)));
        return ofFfmpeg.without(name -> true).with(lines).withEncoder(VorbisComments.OURS);
    }

    /** Copies a file of one stream with other comments. Audio starts on a fresh page, so its pages only get new numbers. */
    private void copy(Path file, Tags tags, ByteSink sink) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            List<byte[]> packets = new ArrayList<>();
            ByteArrayOutputStream partial = new ByteArrayOutputStream();
            int serial = 0;
            while (packets.size() < headers && in.available() > 0) {
                OggPage page = OggPage.read(in);
                serial = page.serial();
                for (int i = 0, at = 0; i < page.lacing().length; at += page.lacing()[i++] & 0xff) {
                    partial.write(page.body(), at, page.lacing()[i] & 0xff);
                    if ((page.lacing()[i] & 0xff) < OggPage.FULL) {
                        packets.add(partial.toByteArray());
                        partial.reset();
                    }
                }
            }
            if (packets.size() != headers || partial.size() > 0) {
                throw new IOException("ffmpeg wrote Ogg headers of an unknown kind");
            }
            VorbisComments ofFfmpeg = VorbisComments.of(packets.get(1), commentsMark.length());
            packets.set(1, comments(tags, ofFfmpeg).withEncoder(sink.mark()).bytes());
            int sequence = 0;
            for (byte[] packet : packets) {
                sequence = writeHeader(packet, serial, sequence, sink);
            }
            while (in.available() > 0) {
                OggPage page = OggPage.read(in);
                sink.append(ByteBuffer.wrap(
                        new OggPage(page.flags(), page.granule(), serial, sequence++, page.lacing(), page.body())
                                .bytes()));
            }
        }
    }

    /** Returns the next page's number. */
    private static int writeHeader(byte[] packet, int serial, int firstSequence, ByteSink sink) throws IOException {
        int most = OggPage.FULL * OggPage.FULL;
        int sequence = firstSequence;
        for (int at = 0; at <= packet.length; at += most) {
            int size = Math.min(most, packet.length - at);
            byte[] lacing = new byte[Math.min(OggPage.FULL, size / OggPage.FULL + 1)];
            Arrays.fill(lacing, (byte) OggPage.FULL);
            lacing[lacing.length - 1] = (byte) (size < most ? size % OggPage.FULL : OggPage.FULL);
            int flags = sequence == 0 ? OggPage.FIRST : at > 0 ? OggPage.CONTINUED : 0;
            byte[] body = Arrays.copyOfRange(packet, at, at + size);
            sink.append(ByteBuffer.wrap(
                    new OggPage(flags, size < most ? 0 : -1, serial, sequence++, lacing, body).bytes()));
        }
        return sequence;
    }
}
