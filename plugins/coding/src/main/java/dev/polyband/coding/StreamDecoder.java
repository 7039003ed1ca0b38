package dev.polyband.coding;

import dev.polyband.Encoding;
import dev.polyband.coding.internal.AdaptiveHeader;
import dev.polyband.coding.internal.DecodedFile;
import dev.polyband.coding.internal.FixedHeader;
import dev.polyband.coding.internal.FixedPlayer;
import dev.polyband.coding.internal.Groups;
import dev.polyband.coding.internal.Header;
import dev.polyband.coding.internal.PbcFile;
import dev.polyband.coding.internal.Player;
import dev.polyband.coding.internal.adaptive.AdaptivePlayer;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decodes what is intact of a {@code .pbc} file. A lost packet becomes silence. */
final class StreamDecoder {
    private static final int MOST_WARNINGS = 20;

    /** Silence stands in for this many samples, and more for each damaged byte, so that a small file cannot fill a disk. */
    private static final long MOST_SILENCE = 1 << 24;

    private static final long SILENCE_PER_BYTE = 1 << 10;

    private StreamDecoder() {}

    static DecodedFile.Result run(Path file, Path output, @Nullable Encoding encoding) throws IOException {
        try (InputStream in = PbcFile.open(file)) {
            return run(in, file, output, encoding, null);
        }
    }

    /** Decodes a stream that supports marks, and that {@code file} is or is made from, with a user's inverse if there is one. */
    static DecodedFile.Result run(
            InputStream in, Path file, Path output, @Nullable Encoding encoding, @Nullable Groups groups)
            throws IOException {
        Header header = PbcFile.readHeader(in, file);
        try (DecodedFile sink = new DecodedFile(file, output, header.info(), encoding, header.delaySamples())) {
            Player player = header instanceof FixedHeader fixed
                    ? new FixedPlayer(fixed, sink, groups)
                    : new AdaptivePlayer((AdaptiveHeader) header, sink, groups);
            return sink.finish(play(header, in, player).stream()
                    .map(line -> file + " " + line)
                    .toList());
        }
    }

    private static List<String> play(Header header, InputStream in, Player player) throws IOException {
        List<String> warnings = new ArrayList<>();
        int next = 0;
        long room = MOST_SILENCE;
        for (PbcFile.Chunk chunk; (chunk = PbcFile.readPacket(in)) != null; ) {
            if (chunk.index() < next || chunk.length() < 0 || chunk.length() > header.span()) {
                continue;
            }
            room += SILENCE_PER_BYTE * chunk.skipped();
            long lost = (long) (chunk.index() - next)
                    * header.span()
                    * header.info().channels();
            boolean filled = lost <= room;
            if (chunk.index() > next && warnings.size() < MOST_WARNINGS) {
                warnings.add("is damaged from " + seconds(header, next) + " to " + seconds(header, chunk.index())
                        + (filled ? ", which became silence" : ", which was left out"));
            }
            room -= filled ? lost : 0;
            next = filled ? next : chunk.index();
            for (; next < chunk.index(); next++) {
                player.playSilence();
            }
            player.play(chunk.index(), chunk.length(), chunk.payload());
            if (chunk.length() < header.span()) {
                if (in.read() >= 0) {
                    warnings.add("holds more after its end, such as a second file, which was not decoded");
                }
                return warnings;
            }
            next++;
        }
        warnings.add("is cut short or damaged from " + seconds(header, next) + " on");
        return warnings;
    }

    private static String seconds(Header header, int index) {
        return Numbers.format(
                "%.2f s",
                Math.max(0, (double) index * header.span() - header.delaySamples())
                        / header.info().sampleRateHz());
    }
}
