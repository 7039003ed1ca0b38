package dev.polyband.coding.internal;

import dev.polyband.Encoding;
import dev.polyband.io.AudioWriter;
import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decodes what is intact of a {@code .pbc} file. A lost packet becomes silence. */
public final class StreamDecoder {
    private static final int MOST_WARNINGS = 20;

    /** Silence stands in for this many samples, and more for each damaged byte, so that a small file cannot fill a disk. */
    private static final long MOST_SILENCE = 1 << 24;

    private static final long SILENCE_PER_BYTE = 1 << 10;

    private StreamDecoder() {}

    /** Returns the finished output. The listener sees each packet as it is read. */
    public static Playout run(Path file, Path output, @Nullable Encoding encoding, Consumer<Packet> listener)
            throws IOException {
        try (InputStream in = PbcFile.open(file)) {
            PbcFile.Header header = PbcFile.readHeader(in, file);
            try (AudioWriter writer = Playout.create(output, header.info(), encoding)) {
                Playout playout = new Playout(header.bank(), header.info(), header.grid(), header.granules(), writer);
                return playout.finish(play(header, in, playout, listener).stream()
                        .map(line -> file + " " + line)
                        .toList());
            }
        }
    }

    private static List<String> play(PbcFile.Header header, InputStream in, Playout playout, Consumer<Packet> listener)
            throws IOException {
        Packet packet = new Packet(header.grid(), header.info().channels(), header.granules());
        PbcFile.Chunk chunk = new PbcFile.Chunk();
        List<String> warnings = new ArrayList<>();
        int next = 0;
        long room = MOST_SILENCE;
        while (PbcFile.readPacket(in, chunk)) {
            if (chunk.index < next || chunk.length < 0 || chunk.length > header.span()) {

                continue;
            }
            room += SILENCE_PER_BYTE * chunk.skipped;
            long lost =
                    (long) (chunk.index - next) * header.span() * header.info().channels();
            boolean filled = lost <= room;
            if (chunk.index > next && warnings.size() < MOST_WARNINGS) {
                warnings.add("is damaged from " + seconds(header, next) + " to " + seconds(header, chunk.index)
                        + (filled ? ", which became silence" : ", which was left out"));
            }
            room -= filled ? lost : 0;
            next = filled ? next : chunk.index;
            for (; next < chunk.index; next++) {
                Arrays.stream(playout.values).flatMap(Arrays::stream).forEach(band -> Arrays.fill(band, 0));
                playout.play(header.span());
            }
            packet.cover(chunk.length);
            packet.decode(chunk.payload);
            listener.accept(packet);
            packet.reconstruct(playout.values);
            playout.play(chunk.length);
            if (chunk.length < header.span()) {
                return warnings;
            }
            next++;
        }
        warnings.add("is cut short or damaged from " + seconds(header, next) + " on");
        return warnings;
    }

    private static String seconds(PbcFile.Header header, int index) {
        return Numbers.format(
                "%.2f s",
                Math.max(0, (double) index * header.span() - header.bank().delaySamples())
                        / header.info().sampleRateHz());
    }
}
