package dev.polyband.formats.internal.mp4;

import dev.polyband.formats.internal.Ascii;
import dev.polyband.formats.internal.BuiltInFormat;
import dev.polyband.formats.internal.Transcoder;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.Encoder;
import dev.polyband.spi.ForeignFormatException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** MP4 and M4A. Their tags are read and written here, and {@code ffmpeg} codes their audio, which it writes as AAC. */
public final class Mp4Format extends BuiltInFormat {
    private static final List<Integer> RATES =
            List.of(7350, 8000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 64_000, 88_200, 96_000);

    /** For each channel count, the speakers that AAC has, as WAV's mask. */
    private static final int[] MASKS = {0, 0, 0, 0x7, 0x107, 0x37, 0x3f, 0x70f, 0x63f};

    private static final int MOST_BYTES = 1 << 27;

    public Mp4Format() {
        super("M4A", Writing.LOSSY, "m4a");
    }

    @Override
    public boolean recognizes(byte[] head) {
        // Photos use the same container.
        return Ascii.has(head, 4, "ftyp") && !Ascii.at(head, 8, 4).matches("hei.|avi[fs]|mif1|crx ");
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        if (source.size().isEmpty()) {
            throw new ForeignFormatException("MP4 or M4A");
        }
        long end = source.size().getAsLong();
        Tags tags = Tags.NONE;
        List<String> damage = List.of();
        long start = source.position();
        for (long at = start, size; at + Box.HEADER <= end; at += size) {
            source.seek(at);
            byte[] header = source.peek(2 * Box.HEADER);
            size = Box.size(header);
            if (size < Box.HEADER || size > end - at) {
                damage = size == 0 ? damage : List.of("is cut short");
                break;
            }
            if (Ascii.has(header, 4, "ftyp") && at > start) {
                damage = List.of("has a second file joined to it, which was not read");
                break;
            }
            if (Ascii.has(header, 4, "moov")) {
                tags = size > MOST_BYTES
                        ? Tags.builder()
                                .unread("the tags in a header of over " + (MOST_BYTES >> 20) + " MB")
                                .build()
                        : Mp4Tags.read(new Box("", source.readNBytes((int) size)).children(Box.HEADER));
            }
        }
        throw new ForeignFormatException("MP4 or M4A", new ForeignFormatException.Findings(tags, -1, damage));
    }

    @Override
    public Optional<byte[]> withoutMeasurements(Tags.Block block) {
        return Optional.of(
                Mp4Tags.withoutMeasurements(new Box(block.name(), block.data())).body());
    }

    @Override
    public Encoder encoder(ByteSink sink, AudioInfo info, Tags tags, OptionalInt kilobitsPerSecond) throws IOException {
        if (info.channels() >= MASKS.length) {
            throw new IllegalArgumentException(
                    "M4A holds up to 8 channels, not " + info.channels() + "; use another format");
        }
        int rate = Transcoder.nearestRate(info, RATES);
        int most = 6 * rate * info.channels() / 1000; // AAC has up to six bits a sample.
        int chosen = kilobitsPerSecond.orElse(Math.min(128 * info.channels(), most / 2));
        if (chosen > most) {
            throw new IllegalArgumentException("AAC holds this audio at up to " + most + " kbit/s, not " + chosen);
        }
        List<String> options = new ArrayList<>(List.of("-c:a", "aac", "-b:a", chosen + "k", "-f", "ipod"));
        // These two lie in the headers of the file and of its track.
        tags.value("CREATION_TIME")
                .filter(time -> time.matches("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z"))
                .ifPresent(time -> options.addAll(List.of("-metadata", "creation_time=" + time)));
        tags.value("LANGUAGE")
                .filter(code -> code.matches("[a-z]{3}"))
                .ifPresent(code -> options.addAll(List.of("-metadata:s:a", "language=" + code)));
        Transcoder encoder = new Transcoder(
                sink,
                info,
                tags,
                new Transcoder.Target(name(), rate, MASKS[info.channels()], options),
                (coded, kept, seconds) -> copy(coded, kept, sink));
        return tags.cues().size() > Mp4Tags.MOST_CHAPTERS
                ? encoder.remark("has only the first " + Mp4Tags.MOST_CHAPTERS + " cues, which is all that M4A holds")
                : encoder;
    }

    /** FFmpeg writes the index after the audio, so that it can grow and no offset changes. */
    private static void copy(Path file, Tags tags, ByteSink sink) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            while (in.available() > 0) {
                in.mark(2 * Box.HEADER);
                byte[] header = in.readNBytes(2 * Box.HEADER);
                in.reset();
                if (Ascii.has(header, 4, "moov")) {
                    List<Box> parts = new ArrayList<>(new Box("", in.readAllBytes()).children(Box.HEADER));
                    parts.removeIf(box -> box.type().equals("udta"));
                    parts.add(Mp4Tags.write(tags));
                    sink.append(ByteBuffer.wrap(Box.of("moov", parts).bytes()));
                } else {
                    Transcoder.copy(in, Math.max(Box.HEADER, Box.size(header)), sink);
                }
            }
        }
        if (!sink.mark().isEmpty()) {
            sink.append(ByteBuffer.wrap(new Box("free", Ascii.bytes(sink.mark())).bytes()));
        }
    }
}
