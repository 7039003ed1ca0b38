package dev.polyband.formats.internal.mp4;

import dev.polyband.formats.internal.Ascii;
import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Measurements;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Translates between the items that iTunes keeps in an MP4 file's user data and the common tags. */
final class Mp4Tags {
    static final int MOST_CHAPTERS = 255;

    private static final String PADDING = "iTunSMPB";
    private static final int TEXT = 1;
    private static final int JPEG = 13;
    private static final int PNG = 14;
    private static final int INTEGER = 21;
    private static final int BMP = 27;

    /** A box's version and flags, or a value's type, and then a value's language. */
    private static final int FLAGS = 4;

    private static final int VALUE_AT = 8;

    /** Pairs of an item and its field. */
    private static final List<String> ITEMS = List.of(("©nam TITLE ©ART ARTIST ©alb ALBUM aART ALBUMARTIST ©day DATE"
                    + " ©gen GENRE ©cmt COMMENT ©wrt COMPOSER cprt COPYRIGHT ©grp GROUPING ©lyr LYRICS desc DESCRIPTION ©too"
                    + " ENCODER soal ALBUMSORT soar ARTISTSORT sonm TITLESORT soaa ALBUMARTISTSORT soco COMPOSERSORT trkn"
                    + " TRACKNUMBER disk DISCNUMBER tmpo BPM cpil COMPILATION")
            .split(" ", -1));

    private Mp4Tags() {}

    /**
     * Reads the boxes of a file's header. Each box of the user data is a block. Chapters, which may be a track, the location
     * and QuickTime's keyed items are left to {@code ffprobe}.
     */
    static Tags read(List<Box> header) {
        if (header.stream().anyMatch(box -> box.type().equals("meta"))) {
            return Tags.NONE;
        }
        List<Box> userData = header.stream()
                .filter(box -> box.type().equals("udta"))
                .flatMap(box -> box.children(0).stream())
                .toList();
        Tags.Builder tags = Tags.builder();
        for (Box box : userData) {
            Box kept = box;
            if (box.type().equals("meta")) {
                kept = readMeta(box, tags);
            } else if (!box.type().matches("chpl|loci|©xyz")) {
                tags.onlyInBlocks("the MP4 box " + box.type());
            }
            tags.block(kept.type(), Tags.Place.AFTER_AUDIO, kept.body());
        }
        return tags.build();
    }

    /** Returns it without the item for the old encoding's padding, by which players would trim a new one wrongly. */
    private static Box readMeta(Box meta, Tags.Builder tags) {
        List<Box> children = meta.children(FLAGS);
        if (children.stream().anyMatch(box -> box.type().equals("keys"))) {
            return meta;
        }
        children.stream()
                .filter(box -> box.type().equals("ilst"))
                .flatMap(box -> box.children(0).stream())
                .filter(item -> !name(item).equals(PADDING))
                .forEach(item -> readItem(item, tags));
        return without(meta, PADDING::equals);
    }

    /** Takes them out of a box of the user data. */
    static Box withoutMeasurements(Box box) {
        return box.type().equals("meta") ? without(box, Measurements::isOne) : box;
    }

    private static Box without(Box meta, Predicate<String> unwanted) {
        List<Box> children = meta.children(FLAGS);
        List<String> keys = children.stream()
                .filter(box -> box.type().equals("keys"))
                .flatMap(box -> box.children(2 * FLAGS).stream())
                .map(key -> text(key.body(), 0))
                .toList();
        boolean changed = false;
        for (int i = 0; i < children.size(); i++) {
            if (children.get(i).type().equals("ilst")) {
                List<Box> items = children.get(i).children(0);
                changed |= items.removeIf(item -> {
                    // Where there are keys, an item's type is the number of its key.
                    int key = ByteBuffer.wrap(Ascii.bytes(item.type())).getInt() - 1;
                    return unwanted.test(key >= 0 && key < keys.size() ? keys.get(key) : name(item));
                });
                children.set(i, Box.of("ilst", items));
            }
        }
        return changed ? Box.of("meta", new byte[FLAGS], Box.of("", children).body()) : meta;
    }

    private static String name(Box item) {
        int index = ITEMS.indexOf(item.type());
        return index % 2 == 0
                ? ITEMS.get(index + 1)
                : item.children(0).stream()
                        .filter(part -> part.type().equals("name") && part.body().length > FLAGS)
                        .map(part -> text(part.body(), FLAGS))
                        .findFirst()
                        .orElse("");
    }

    private static String text(byte[] bytes, int from) {
        return new String(bytes, from, bytes.length - from, StandardCharsets.UTF_8);
    }

    private static void readItem(Box item, Tags.Builder tags) {
        String name = name(item);
        for (Box data : item.children(0)) {
            if (!data.type().equals("data") || data.body().length <= VALUE_AT) {
                continue;
            }
            int type = ByteBuffer.wrap(data.body()).getInt();
            byte[] value = Arrays.copyOfRange(data.body(), VALUE_AT, data.body().length);
            ByteBuffer numbers = ByteBuffer.wrap(Arrays.copyOf(value, Math.max(6, value.length)));
            switch (item.type()) {
                case "covr" ->
                    tags.picture(new Tags.Picture(
                            3, type == PNG ? "image/png" : type == BMP ? "image/bmp" : "image/jpeg", "", value));
                case "trkn", "disk" -> {
                    int total = numbers.getChar(4);
                    tags.field(name, (int) numbers.getChar(2) + (total == 0 ? "" : "/" + total));
                }
                case "gnre" -> tags.field("GENRE", "(" + (numbers.getChar(0) - 1) + ")");
                case "tmpo" ->
                    tags.field(name, numbers.getChar(0) == 0 ? "" : String.valueOf((int) numbers.getChar(0)));
                case "cpil" -> tags.field(name, value[0] == 0 ? "" : "1");
                case "pgap" -> {}
                default -> {
                    if (type == TEXT && !name.isEmpty()) {
                        tags.field(name, text(value, 0));
                    } else {
                        tags.onlyInBlocks("the MP4 item " + (name.isEmpty() ? item.type() : name));
                    }
                }
            }
        }
    }

    /** Returns the user data for some tags. */
    static Box write(Tags tags) {
        List<Box> boxes = new ArrayList<>();
        tags.blocks().stream()
                .filter(block -> block.place() == Tags.Place.AFTER_AUDIO)
                .forEach(block -> boxes.add(new Box(block.name(), block.data())));
        if (boxes.isEmpty()) {
            Box handler = Box.of("hdlr", new byte[8], Ascii.bytes("mdirappl"), new byte[9]);
            boxes.add(Box.of(
                    "meta",
                    new byte[FLAGS],
                    handler.bytes(),
                    Box.of("ilst", items(tags)).bytes()));
        }
        if (!tags.cues().isEmpty() && boxes.stream().noneMatch(box -> box.type().equals("chpl"))) {
            boxes.add(chapters(tags.cues()));
        }
        return Box.of("udta", boxes);
    }

    private static List<Box> items(Tags tags) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        // FFmpeg keeps a comment in Vorbis's DESCRIPTION.
        String comment = tags.value("COMMENT").isPresent() ? "COMMENT" : "DESCRIPTION";
        tags.fields()
                .forEach(field -> values.computeIfAbsent(
                                field.name().equals(comment) ? "COMMENT" : field.name(), name -> new ArrayList<>())
                        .add(field.value()));
        List<Box> items = new ArrayList<>();
        values.forEach((name, each) -> items.add(item(name, each)));
        if (!tags.pictures().isEmpty()) {
            items.add(Box.of(
                    "covr",
                    tags.pictures().stream()
                            .map(picture -> data(
                                    picture.mimeType().endsWith("png")
                                            ? PNG
                                            : picture.mimeType().endsWith("bmp") ? BMP : JPEG,
                                    picture.data()))
                            .toList()));
        }
        return items;
    }

    private static Box item(String name, List<String> values) {
        int index = ITEMS.indexOf(name);
        String type = index % 2 == 1 ? ITEMS.get(index - 1) : "----";
        String only = String.join(" ", values);
        if (type.matches("trkn|disk") && only.matches("\\d{1,4}(/\\d{1,4})?")) {
            String[] parts = (only + "/0").split("/", -1);
            ByteBuffer pair = ByteBuffer.allocate(type.equals("trkn") ? 8 : 6);
            return Box.of(
                    type,
                    List.of(data(
                            0,
                            pair.putShort(2, Short.parseShort(parts[0]))
                                    .putShort(4, Short.parseShort(parts[1]))
                                    .array())));
        }
        if (type.equals("tmpo") && only.matches("\\d{1,4}")) {
            return Box.of(
                    type,
                    List.of(data(
                            INTEGER,
                            ByteBuffer.allocate(2)
                                    .putShort(Short.parseShort(only))
                                    .array())));
        }
        if (type.equals("cpil") && only.matches("[01]")) {
            return Box.of(type, List.of(data(INTEGER, new byte[] {Byte.parseByte(only)})));
        }
        List<Box> parts = new ArrayList<>();
        if (type.matches("----|trkn|disk|tmpo|cpil")) {
            type = "----";
            parts.add(Box.of("mean", new byte[FLAGS], Ascii.bytes("com.apple.iTunes")));
            parts.add(Box.of("name", new byte[FLAGS], name.getBytes(StandardCharsets.UTF_8)));
        }
        values.forEach(value -> parts.add(data(TEXT, value.getBytes(StandardCharsets.UTF_8))));
        return Box.of(type, parts);
    }

    private static Box data(int type, byte[] value) {
        return Box.of("data", ByteBuffer.allocate(VALUE_AT).putInt(type).array(), value);
    }

    /** Nero's list, whose times are in tenths of a microsecond, and whose names have up to 255 bytes. */
    private static Box chapters(List<Tags.Cue> cues) {
        ByteArrayOutputStream list = new ByteArrayOutputStream();
        list.writeBytes(new byte[] {1, 0, 0, 0, 0, 0, 0, 0, (byte) Math.min(MOST_CHAPTERS, cues.size())});
        cues.stream()
                .sorted(Comparator.comparingDouble(Tags.Cue::seconds))
                .limit(MOST_CHAPTERS)
                .forEach(cue -> {
                    byte[] name = cue.name().getBytes(StandardCharsets.UTF_8);
                    int length = Math.min(255, name.length);
                    list.writeBytes(ByteBuffer.allocate(9)
                            .putLong(Math.round(cue.seconds() * 1e7))
                            .put((byte) length)
                            .array());
                    list.write(name, 0, length);
                });
        return new Box("chpl", list.toByteArray());
    }
}
