package dev.polyband.io.internal.pcm;

import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Id3Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** What the tags of WAV and AIFF have in common. */
final class Chunks {
    static final Set<String> LOOP_FIELDS = Set.of("LOOPSTART", "LOOPLENGTH");

    /** From its first frame up to, but not including, its end. */
    record Loop(long start, long end) {
        void addTo(Tags.Builder tags) {
            tags.field("LOOPSTART", String.valueOf(start)).field("LOOPLENGTH", String.valueOf(end - start));
        }
    }

    private Chunks() {}

    /** Returns a whole chunk, with its padding. */
    static byte[] of(String id, byte[] body, ByteOrder order) {
        return ByteBuffer.allocate(size(body))
                .put(header(id, body, order))
                .put(body)
                .array();
    }

    static int size(byte[] body) {
        return 8 + body.length + body.length % 2;
    }

    static ByteBuffer header(String id, byte[] body, ByteOrder order) {
        return ByteBuffer.allocate(8)
                .order(order)
                .put(WavHeader.ascii(id), 0, 4)
                .putInt(body.length)
                .flip();
    }

    /** Returns the loops that the fields state, or none unless all of them make sense. */
    static List<Loop> loops(Tags tags) {
        List<String> starts = tags.values("LOOPSTART");
        List<String> lengths = tags.values("LOOPLENGTH");
        if (starts.size() != lengths.size()
                || !starts.stream().allMatch(text -> text.matches("\\d{1,9}"))
                || !lengths.stream().allMatch(text -> text.matches("[1-9]\\d{0,8}"))) {
            return List.of();
        }
        return IntStream.range(0, starts.size())
                .mapToObj(i -> new Loop(
                        Long.parseLong(starts.get(i)), Long.parseLong(starts.get(i)) + Long.parseLong(lengths.get(i))))
                .toList();
    }

    /** Returns the ID3 chunk for the pictures, and for the fields but those that other chunks hold. */
    static Optional<Tags.Block> id3(String id, Tags tags, Set<String> elsewhere) {
        Tags.Builder rest = Tags.builder();
        tags.fields().stream()
                .filter(field -> !elsewhere.contains(field.name()))
                .forEach(field -> rest.field(field.name(), field.value()));
        tags.pictures().forEach(rest::picture);
        byte[] tag = Id3Writer.write(rest.build(), 0);
        return tag.length == 0 ? Optional.empty() : Optional.of(new Tags.Block(id, Tags.Place.AFTER_AUDIO, tag));
    }
}
