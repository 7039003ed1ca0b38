package dev.polyband.io.internal.pcm;

import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Id3Reader;
import dev.polyband.io.internal.tags.Id3Writer;
import dev.polyband.io.internal.tags.Rivals;
import dev.polyband.io.internal.tags.Texts;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** Translates between WAV's chunks and the common tags. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
final class WavTags {
    private static final ByteOrder ORDER = ByteOrder.LITTLE_ENDIAN;
    private static final int POINT_BYTES = 24;
    private static final int SAMPLER_BYTES = 36;
    private static final int MIDDLE_C = 60;

    /** Pairs of an INFO item and its field. Of two items for one field, the first is written. */
    private static final List<String> INFO =
            List.of(("INAM TITLE IART ARTIST IPRD ALBUM ICRD DATE IGNR GENRE ICMT COMMENT"
                            + " ITRK TRACKNUMBER IPRT TRACKNUMBER ICOP COPYRIGHT ITCH ENCODED_BY IENG ENGINEER ISBJ SUBJECT"
                            + " IKEY KEYWORDS ILNG LANGUAGE IMED MEDIA ISRC SOURCE ISMP TIMECODE IMUS COMPOSER")
                    .split(" ", -1));

    private final ByteOrder order;
    private final Tags.Builder tags = Tags.builder();
    private final Map<Integer, Long> points = new LinkedHashMap<>();
    private final Map<Integer, String> labels = new HashMap<>();
    private Tags id3 = Tags.NONE;

    private WavTags(ByteOrder order) {
        this.order = order;
    }

    /** The chunks of a big-endian file are not kept, since they would be wrong in the little-endian one that is written. */
    static Tags read(List<Tags.Block> chunks, ByteOrder order, int rate) {
        WavTags reader = new WavTags(order);
        for (Tags.Block chunk : chunks) {
            try {
                reader.take(chunk.name(), ByteBuffer.wrap(chunk.data()).order(order));
            } catch (IndexOutOfBoundsException tooShort) {
                reader.notCommon("the damaged " + chunk.name().strip() + " chunk");
            }
            if (order == ORDER) {
                reader.tags.block(chunk.name(), chunk.place(), chunk.data());
            }
        }
        reader.points.forEach((id, frame) -> {
            if (rate > 0 && frame / rate < 86_400 * 365) {
                reader.tags.cue((double) frame / rate, reader.labels.getOrDefault(id, ""));
            }
        });
        return Rivals.merge(reader.id3, reader.tags.build());
    }

    private void notCommon(String description) {
        if (order == ORDER) {
            tags.onlyInBlocks(description);
        } else {
            tags.unread(description);
        }
    }

    private void take(String id, ByteBuffer chunk) {
        switch (id.equals("LIST") ? Texts.latin(chunk.array(), 0, 4) : id) {
            case "id3 ", "ID3 " -> id3 = Id3Reader.read(chunk.array());
            case "INFO" -> items(chunk, this::info);
            case "adtl" -> items(chunk, this::label);
            case "bext" -> Bext.read(chunk, tags);
            case "cue " -> {
                for (int i = 0; i < chunk.getInt(0); i++) {
                    int at = 4 + i * POINT_BYTES;
                    points.put(chunk.getInt(at), Integer.toUnsignedLong(chunk.getInt(at + 20)));
                }
            }
            case "smpl" -> sampler(chunk);
            default -> notCommon("the " + id.strip() + " chunk");
        }
    }

    private static void items(ByteBuffer list, BiConsumer<String, ByteBuffer> taker) {
        for (int at = 4; at + 8 <= list.limit(); ) {
            int size = list.getInt(at + 4);
            if (size < 0 || size > list.limit() - at - 8) {
                throw new IndexOutOfBoundsException();
            }
            taker.accept(
                    Texts.latin(list.array(), at, 4),
                    ByteBuffer.wrap(Arrays.copyOfRange(list.array(), at + 8, at + 8 + size))
                            .order(list.order()));
            at += 8 + size;
            at += at < list.limit() && list.get(at) == 0 ? 1 : 0;
        }
    }

    private void info(String id, ByteBuffer text) {
        int index = INFO.indexOf(id);
        String value = Texts.guess(text.array(), 0, text.limit());
        if (index % 2 == 0) {
            tags.field(INFO.get(index + 1), value);
        } else if (!id.equals("ISFT") && id.matches("\\w+")) { // ISFT names the old file's encoder.
            tags.field(id, value);
        }
    }

    private void label(String id, ByteBuffer item) {
        if (id.equals("labl")) {
            labels.put(item.getInt(0), Texts.guess(item.array(), 4, item.limit()));
        } else if (id.equals("ltxt") ? item.getInt(4) != 0 : item.limit() > 5) {
            notCommon(id.equals("ltxt") ? "the lengths of regions" : "the notes on cues");
        }
    }

    private void sampler(ByteBuffer chunk) {
        boolean plain = (chunk.getInt(12) == MIDDLE_C || chunk.getInt(12) == 0) && chunk.getInt(16) == 0;
        for (int i = 0; i < chunk.getInt(28); i++) {
            int at = SAMPLER_BYTES + i * POINT_BYTES;
            new Chunks.Loop(
                            Integer.toUnsignedLong(chunk.getInt(at + 8)),
                            Integer.toUnsignedLong(chunk.getInt(at + 12)) + 1)
                    .addTo(tags);
            plain &= chunk.getInt(at + 4) == 0 && chunk.getInt(at + 20) == 0;
        }
        if (!plain) {
            notCommon("the sampler's root note or loop mode");
        }
    }

    /** Returns the chunks for tags of another format. Programs differ in whether they read INFO or ID3, so it has both. */
    static List<Tags.Block> write(Tags tags, int rate) {
        List<Tags.Block> chunks = new ArrayList<>();
        Set<String> taken = new HashSet<>();
        Bext.write(tags, taken).ifPresent(bext -> chunks.add(new Tags.Block("bext", Tags.Place.BEFORE_AUDIO, bext)));
        BiConsumer<String, byte[]> add = (id, body) -> chunks.add(new Tags.Block(id, Tags.Place.AFTER_AUDIO, body));
        if (!tags.cues().isEmpty()) {
            writeCues(tags.cues(), rate, add);
        }
        List<Chunks.Loop> loops = Chunks.loops(tags);
        if (!loops.isEmpty()) {
            add.accept("smpl", sampler(loops, rate));
            taken.addAll(Chunks.LOOP_FIELDS);
        }
        ByteArrayOutputStream info = new ByteArrayOutputStream();
        info.writeBytes(WavHeader.ascii("INFO"));
        for (int i = 1; i < INFO.size(); i += 2) {
            String name = INFO.get(i).equals("COMMENT") ? Id3Writer.commentField(tags) : INFO.get(i);
            if (INFO.indexOf(INFO.get(i)) == i
                    && !taken.contains(name)
                    && tags.value(name).isPresent()) {
                info.writeBytes(
                        Chunks.of(INFO.get(i - 1), Texts.utf8(String.join("; ", tags.values(name)) + "\0"), ORDER));
            }
        }
        if (info.size() > 4) {
            add.accept("LIST", info.toByteArray());
        }
        Chunks.id3("id3 ", tags, taken).ifPresent(chunks::add);
        return chunks;
    }

    private static void writeCues(List<Tags.Cue> cues, int rate, BiConsumer<String, byte[]> add) {
        ByteBuffer points =
                ByteBuffer.allocate(4 + POINT_BYTES * cues.size()).order(ORDER).putInt(cues.size());
        ByteArrayOutputStream names = new ByteArrayOutputStream();
        names.writeBytes(WavHeader.ascii("adtl"));
        for (int i = 0; i < cues.size(); i++) {
            int frame =
                    (int) Math.min(ChunkReader.ALL_ONES, Math.round(cues.get(i).seconds() * rate));
            points.putInt(i + 1)
                    .putInt(frame)
                    .put(WavHeader.ascii("data"))
                    .putLong(0)
                    .putInt(frame);
            byte[] name = Texts.utf8(cues.get(i).name());
            if (name.length > 0) {
                names.writeBytes(Chunks.of(
                        "labl",
                        ByteBuffer.allocate(5 + name.length)
                                .order(ORDER)
                                .putInt(i + 1)
                                .put(name)
                                .array(),
                        ORDER));
            }
        }
        add.accept("cue ", points.array());
        if (names.size() > 4) {
            add.accept("LIST", names.toByteArray());
        }
    }

    private static byte[] sampler(List<Chunks.Loop> loops, int rate) {
        ByteBuffer chunk =
                ByteBuffer.allocate(SAMPLER_BYTES + POINT_BYTES * loops.size()).order(ORDER);
        chunk.putInt(8, 1_000_000_000 / rate).putInt(12, MIDDLE_C).putInt(28, loops.size());
        for (int i = 0; i < loops.size(); i++) {
            int at = SAMPLER_BYTES + i * POINT_BYTES;
            chunk.putInt(at + 8, (int) loops.get(i).start())
                    .putInt(at + 12, (int) loops.get(i).end() - 1);
        }
        return chunk.array();
    }
}
