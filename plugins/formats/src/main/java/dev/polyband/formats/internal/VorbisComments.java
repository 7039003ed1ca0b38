package dev.polyband.formats.internal;

import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Measurements;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The tags of FLAC, Vorbis and Opus: lines of {@code NAME=value}, and pictures. Cues are lines that start CHAPTER.
 *
 * @param head what the container puts before them, and {@code tail} after them
 * @param entries the lines as they are stored, which need not be valid text
 */
@SuppressWarnings("ArrayRecordComponent")
public record VorbisComments(byte[] head, byte[] encoder, List<byte[]> entries, byte[] tail) {
    public static final String OURS = "Polyband";

    public static final VorbisComments EMPTY = new VorbisComments(new byte[0], utf8(OURS), List.of(), new byte[0]);

    /** The line that states FLAC's speaker layout, which is no tag. */
    public static final String MASK = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";

    private static final String PICTURE = "METADATA_BLOCK_PICTURE";
    private static final Pattern CHAPTER = Pattern.compile("CHAPTER(\\d{1,6})(NAME)?");
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,3}):(\\d\\d):(\\d\\d(\\.\\d{1,9})?)");

    /** Reads the comments that start at a byte. It throws {@link BufferUnderflowException} if they are damaged. */
    public static VorbisComments of(byte[] bytes, int from) {
        ByteBuffer block = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(Math.min(from, bytes.length));
        byte[] encoder = counted(block);
        List<byte[]> entries = new ArrayList<>();
        for (long left = Integer.toUnsignedLong(block.getInt()); left > 0; left--) {
            entries.add(counted(block));
        }
        byte[] tail = Arrays.copyOfRange(bytes, block.position(), bytes.length);
        return new VorbisComments(Arrays.copyOf(bytes, from), encoder, entries, tail);
    }

    public List<String> lines() {
        return entries.stream().map(VorbisComments::text).toList();
    }

    public VorbisComments with(List<String> lines) {
        List<byte[]> all = new ArrayList<>(entries);
        lines.forEach(line -> all.add(utf8(line)));
        return new VorbisComments(head, encoder, all, tail);
    }

    public VorbisComments without(Predicate<String> unwantedName) {
        List<byte[]> kept = new ArrayList<>(entries);
        kept.removeIf(line -> unwantedName.test(text(line).split("=", 2)[0]));
        return new VorbisComments(head, encoder, kept, tail);
    }

    public VorbisComments withoutMeasurements() {
        return without(Measurements::isOne);
    }

    /** An empty name changes nothing. */
    public VorbisComments withEncoder(String name) {
        return name.isEmpty() ? this : new VorbisComments(head, utf8(name), entries, tail);
    }

    public byte[] bytes() {
        int size = entries.stream().mapToInt(line -> 4 + line.length).sum();
        ByteBuffer block = ByteBuffer.allocate(head.length + 8 + encoder.length + size + tail.length)
                .order(ByteOrder.LITTLE_ENDIAN);
        block.put(head).putInt(encoder.length).put(encoder).putInt(entries.size());
        entries.forEach(line -> block.putInt(line.length).put(line));
        return block.put(tail).array();
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.UTF_8);
    }

    private static byte[] counted(ByteBuffer from) {
        int length = from.getInt();
        if (length < 0 || length > from.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] bytes = new byte[length];
        from.get(bytes);
        return bytes;
    }

    public static void read(List<String> lines, Tags.Builder tags) {
        Map<Integer, Double> times = new TreeMap<>();
        Map<Integer, String> names = new HashMap<>();
        for (String line : lines) {
            int equals = line.indexOf('=');
            String name = equals < 1 ? "COMMENT" : line.substring(0, equals).toUpperCase(Locale.ROOT);
            String value = line.substring(equals + 1);
            Matcher chapter = CHAPTER.matcher(name);
            Matcher clock = CLOCK.matcher(value);
            if (chapter.matches() && chapter.group(2) != null) {
                names.put(Integer.valueOf(chapter.group(1)), value);
            } else if (chapter.matches() && clock.matches()) {
                times.put(
                        Integer.valueOf(chapter.group(1)),
                        3600.0 * Integer.parseInt(clock.group(1))
                                + 60 * Integer.parseInt(clock.group(2))
                                + Double.parseDouble(clock.group(3)));
            } else if (name.equals(PICTURE)) {
                try {
                    tags.picture(picture(Base64.getMimeDecoder().decode(value)));
                } catch (IllegalArgumentException | BufferUnderflowException damaged) {
                    tags.onlyInBlocks("a damaged picture");
                }
            } else if (!name.equals(MASK)) {
                tags.field(name, value);
            }
        }
        times.forEach((number, seconds) -> tags.cue(seconds, names.getOrDefault(number, "")));
    }

    /** Reads a picture. It throws {@link BufferUnderflowException} if that is damaged. */
    public static Tags.Picture picture(byte[] bytes) {
        ByteBuffer block = ByteBuffer.wrap(bytes);
        int type = block.getInt();
        String mimeType = text(counted(block));
        String description = text(counted(block));
        block.get(new byte[16]);
        return new Tags.Picture(type, mimeType, description, counted(block));
    }

    /** The size and the depth stay 0, which means that they are not stated. */
    public static byte[] write(Tags.Picture picture) {
        byte[] mimeType = utf8(picture.mimeType());
        byte[] description = utf8(picture.description());
        return ByteBuffer.allocate(32 + mimeType.length + description.length + picture.data().length)
                .putInt(picture.type())
                .putInt(mimeType.length)
                .put(mimeType)
                .putInt(description.length)
                .put(description)
                .put(new byte[16])
                .putInt(picture.data().length)
                .put(picture.data())
                .array();
    }

    public static String line(Tags.Picture picture) {
        return PICTURE + "=" + Base64.getEncoder().encodeToString(write(picture));
    }

    /** Returns the lines for fields and cues. A time has digits past the millisecond only if it needs them. */
    public static List<String> linesOf(Tags tags) {
        List<String> lines = new ArrayList<>();
        tags.fields().forEach(field -> lines.add(field.name().replaceAll("[^ -<>-}]", "_") + "=" + field.value()));
        for (int i = 0; i < tags.cues().size(); i++) {
            Tags.Cue cue = tags.cues().get(i);
            long micros = Math.round(cue.seconds() * 1e6);
            long seconds = micros / 1_000_000;
            String key = String.format(Locale.ROOT, "CHAPTER%03d", i + 1);
            lines.add(String.format(
                            Locale.ROOT,
                            "%s=%02d:%02d:%02d.%06d",
                            key,
                            seconds / 3600,
                            seconds / 60 % 60,
                            seconds % 60,
                            micros % 1_000_000)
                    .replaceFirst("000$", ""));
            if (!cue.name().isEmpty()) {
                lines.add(key + "NAME=" + cue.name());
            }
        }
        return lines;
    }
}
