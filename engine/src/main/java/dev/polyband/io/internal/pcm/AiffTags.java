package dev.polyband.io.internal.pcm;

import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Id3Reader;
import dev.polyband.io.internal.tags.Rivals;
import dev.polyband.io.internal.tags.Texts;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Translates between AIFF's chunks and the common tags. A loop lies between two markers, which are then no cues. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
final class AiffTags {
    private static final int MIDDLE_C = 60;
    private static final int MOST_LOOPS = 2;
    private static final int MOST_CUES = Short.MAX_VALUE - 2 * MOST_LOOPS;
    private static final int LONGEST_NAME = 255;

    private record Marker(long frame, String name) {}

    private final Tags.Builder tags = Tags.builder();
    private final Map<Short, Marker> markers = new LinkedHashMap<>();
    private final List<Short> loopEnds = new ArrayList<>();
    private Tags id3 = Tags.NONE;

    private AiffTags() {}

    static Tags read(List<Tags.Block> chunks, double rate) {
        AiffTags reader = new AiffTags();
        for (Tags.Block chunk : chunks) {
            try {
                reader.take(chunk.name(), ByteBuffer.wrap(chunk.data()));
            } catch (IndexOutOfBoundsException tooShort) {
                reader.tags.onlyInBlocks("the damaged " + chunk.name().strip() + " chunk");
            }
            reader.tags.block(chunk.name(), chunk.place(), chunk.data());
        }
        for (int i = 0; i + 1 < reader.loopEnds.size(); i += 2) {
            Marker start = reader.markers.get(reader.loopEnds.get(i));
            Marker end = reader.markers.get(reader.loopEnds.get(i + 1));
            if (start != null && end != null && end.frame > start.frame) {
                new Chunks.Loop(start.frame, end.frame).addTo(reader.tags);
            }
        }
        reader.loopEnds.forEach(reader.markers::remove);
        reader.markers.values().stream()
                .filter(marker -> rate > 0 && marker.frame / rate < 86_400 * 365)
                .forEach(marker -> reader.tags.cue(marker.frame / rate, marker.name));
        return Rivals.merge(reader.id3, reader.tags.build());
    }

    private void take(String id, ByteBuffer chunk) {
        byte[] bytes = chunk.array();
        switch (id) {
            case "ID3 ", "id3 " -> id3 = Id3Reader.read(bytes);
            case "NAME" -> tags.field("TITLE", Texts.guess(bytes, 0, bytes.length));
            case "AUTH" -> tags.field("ARTIST", Texts.guess(bytes, 0, bytes.length));
            case "(c) " -> tags.field("COPYRIGHT", Texts.guess(bytes, 0, bytes.length));
            case "ANNO" -> tags.field("COMMENT", Texts.guess(bytes, 0, bytes.length));
            case "COMT" -> {
                for (int i = 0, at = 2; i < chunk.getChar(0); i++) {
                    int length = chunk.getChar(at + 6);
                    tags.field("COMMENT", Texts.guess(bytes, at + 8, at + 8 + length));
                    at += 8 + length + length % 2;
                }
            }
            case "MARK" -> {
                for (int i = 0, at = 2; i < chunk.getChar(0); i++) {
                    int length = chunk.get(at + 6) & 0xff;
                    markers.put(
                            chunk.getShort(at),
                            new Marker(
                                    Integer.toUnsignedLong(chunk.getInt(at + 2)),
                                    Texts.guess(bytes, at + 7, at + 7 + length)));
                    at += 8 + length - length % 2;
                }
            }
            case "INST" -> instrument(chunk);
            case "CHAN" -> {
                if (AppleLayouts.mask(bytes).isEmpty()) {
                    tags.onlyInBlocks("the speaker layout");
                }
            }
            default -> tags.onlyInBlocks("the " + id.strip() + " chunk");
        }
    }

    private void instrument(ByteBuffer chunk) {
        boolean plain = (chunk.get(0) == MIDDLE_C || chunk.get(0) == 0) && chunk.get(1) == 0;
        for (int at = 8; at < 8 + 6 * MOST_LOOPS; at += 6) {
            plain &= chunk.getShort(at) <= 1;
            if (chunk.getShort(at) != 0) {
                loopEnds.addAll(List.of(chunk.getShort(at + 2), chunk.getShort(at + 4)));
            }
        }
        if (!plain) {
            tags.onlyInBlocks("the sampler's root note or loop mode");
        }
    }

    /** Returns the chunks for tags of another format. Loops that AIFF has no room for stay fields. */
    static List<Tags.Block> write(Tags tags, int rate) {
        if (tags.cues().size() > MOST_CUES) {
            throw new IllegalArgumentException("AIFF holds up to " + MOST_CUES + " cues; drop the tags, or use WAV");
        }
        List<Marker> markers = new ArrayList<>();
        tags.cues().forEach(cue -> markers.add(new Marker(Math.round(cue.seconds() * rate), cue.name())));
        List<Chunks.Loop> loops = Chunks.loops(tags);
        ByteBuffer instrument = ByteBuffer.allocate(20).put(new byte[] {MIDDLE_C, 0, 0, 127, 1, 127, 0, 0});
        for (Chunks.Loop loop : loops.subList(0, Math.min(MOST_LOOPS, loops.size()))) {
            markers.addAll(List.of(new Marker(loop.start(), "loop start"), new Marker(loop.end(), "loop end")));
            instrument
                    .putShort((short) 1)
                    .putShort((short) (markers.size() - 1))
                    .putShort((short) markers.size());
        }
        List<Tags.Block> chunks = new ArrayList<>();
        if (!markers.isEmpty()) {
            chunks.add(new Tags.Block("MARK", Tags.Place.BEFORE_AUDIO, markers(markers)));
        }
        if (!loops.isEmpty()) {
            chunks.add(new Tags.Block("INST", Tags.Place.BEFORE_AUDIO, instrument.array()));
        }
        Set<String> taken = new HashSet<>(loops.isEmpty() || loops.size() > MOST_LOOPS ? Set.of() : Chunks.LOOP_FIELDS);
        Chunks.id3("ID3 ", tags, taken).ifPresent(chunks::add);
        return chunks;
    }

    /** Returns the chunks with one for a speaker layout, unless they state that layout already. */
    static List<Tags.Block> withLayout(List<Tags.Block> chunks, int mask) {
        List<Tags.Block> all = new ArrayList<>(chunks);
        all.removeIf(chunk ->
                chunk.name().equals("CHAN") && AppleLayouts.mask(chunk.data()).orElse(0) != mask);
        if (mask != 0 && all.stream().noneMatch(chunk -> chunk.name().equals("CHAN"))) {
            all.add(0, new Tags.Block("CHAN", Tags.Place.BEFORE_AUDIO, AppleLayouts.chunk(mask)));
        }
        return all;
    }

    static List<String> remarks(Tags tags) {
        return tags.cues().stream().anyMatch(cue -> Texts.utf8(cue.name()).length > LONGEST_NAME)
                ? List.of("has the names of its cues cut to " + LONGEST_NAME + " bytes")
                : List.of();
    }

    private static byte[] markers(List<Marker> markers) {
        ByteArrayOutputStream chunk = new ByteArrayOutputStream();
        chunk.writeBytes(ByteBuffer.allocate(2).putShort((short) markers.size()).array());
        for (int i = 0; i < markers.size(); i++) {
            byte[] whole = Texts.utf8(markers.get(i).name);
            byte[] name = Arrays.copyOf(whole, Math.min(LONGEST_NAME, whole.length));
            chunk.writeBytes(ByteBuffer.allocate(8 + name.length - name.length % 2)
                    .putShort((short) (i + 1))
                    .putInt((int) Math.min(ChunkReader.ALL_ONES, markers.get(i).frame))
                    .put((byte) name.length)
                    .put(name)
                    .array());
        }
        return chunk.toByteArray();
    }
}
