package dev.polyband.formats.internal.mpeg;

import dev.polyband.formats.internal.BuiltInFormat;
import dev.polyband.formats.internal.Transcoder;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Id3Editor;
import dev.polyband.io.internal.tags.Id3Writer;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.Encoder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Reads MPEG audio of all three layers, and writes MP3 through {@code ffmpeg}. */
public final class MpegFormat extends BuiltInFormat {
    private static final List<Integer> RATES =
            List.of(8000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000);

    public MpegFormat() {
        super("MP3", Writing.LOSSY, "mp3");
    }

    /** A recording of a broadcast may start anywhere. */
    @Override
    public boolean recognizes(byte[] head) {
        return MpegHeader.at(head, 0).isValid()
                || (head.length > 256 && IntStream.range(0, head.length).anyMatch(at -> startsRun(head, at)));
    }

    /** Other files hold three headers in a row by chance, but hardly six. */
    private static boolean startsRun(byte[] head, int from) {
        for (int count = 0, at = from; count < 4; count++) {
            int size = MpegHeader.at(head, at).layer() == 1 ? 0 : MpegFrames.confirmedSize(head, at, false);
            if (size == 0) {
                return false;
            }
            at += size;
        }
        return true;
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        return new MpegDecoder(source);
    }

    @Override
    public Encoder encoder(ByteSink sink, AudioInfo info, Tags tags, OptionalInt kilobitsPerSecond) throws IOException {
        if (info.channels() > 2) {
            throw new IllegalArgumentException(
                    "MP3 holds up to 2 channels, not " + info.channels() + "; use another format");
        }
        int rate = Transcoder.nearestRate(info, RATES);
        List<String> options = new ArrayList<>(List.of("-c:a", "libmp3lame", "-id3v2_version", "0", "-f", "mp3"));
        options.addAll(
                kilobitsPerSecond.isPresent()
                        ? List.of("-b:a", checked(kilobitsPerSecond.getAsInt(), rate) + "k")
                        : List.of("-q:a", "0"));
        return new Transcoder(
                sink, info, tags, new Transcoder.Target(name(), rate, 0, options), (coded, kept, seconds) -> {
                    // An MP3 file's own tags lie around it, and the writer puts them back.
                    byte[] tag = kept.blocks().isEmpty() ? Id3Writer.write(kept, seconds) : new byte[0];
                    sink.append(ByteBuffer.wrap(Id3Editor.withEncoder(tag, sink.mark())));
                    try (InputStream in = Files.newInputStream(coded)) {
                        Transcoder.copy(in, Long.MAX_VALUE, sink);
                    }
                });
    }

    /** LAME would take the nearest without a word, and stops at 64 kbit/s at the three lowest rates. */
    private static int checked(int kilobitsPerSecond, int rate) {
        List<Integer> allowed = Arrays.stream(MpegHeader.layer3BitRates(rate))
                .filter(each -> each > 0 && (rate >= 16_000 || each <= 64))
                .boxed()
                .toList();
        if (!allowed.contains(kilobitsPerSecond)) {
            throw new IllegalArgumentException(
                    "MP3 at " + rate + " Hz has the bit rates " + allowed + ", and not " + kilobitsPerSecond);
        }
        return kilobitsPerSecond;
    }
}
