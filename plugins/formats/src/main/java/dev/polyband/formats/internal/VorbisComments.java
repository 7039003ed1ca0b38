package dev.polyband.formats.internal;

import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.Measurements;
import java.io.ByteArrayOutputStream;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The tags of FLAC, Vorbis and Opus: lines of {@code NAME=value}, and pictures. Cues are lines that start CHAPTER. */
public final class VorbisComments {
    /** The line that states FLAC's speaker layout, which is no tag. */
    public static final String MASK = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";

    private static final String PICTURE = "METADATA_BLOCK_PICTURE";
    private static final Pattern CHAPTER = Pattern.compile("CHAPTER(\\d{1,6})(NAME)?");
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,3}):(\\d\\d):(\\d\\d(\\.\\d{1,9})?)");

    private VorbisComments() {}

    /** Reads the lines that start at a byte. It throws {@link BufferUnderflowException} if they are damaged. */
    public static List<String> lines(byte[] bytes, int from) {
        ByteBuffer block = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(Math.min(from, bytes.length));
        counted(block);
        List<String> lines = new ArrayList<>();
        for (long left = Integer.toUnsignedLong(block.getInt()); left > 0; left--) {
            lines.add(new String(counted(block), StandardCharsets.UTF_8));
        }
        return lines;
    }

    /** Returns sound comments, which start at a byte, without the lines that state a measurement. */
    public static byte[] withoutMeasurements(byte[] bytes, int from) {
        ByteBuffer block = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(from);
        counted(block);
        int countAt = block.position();
        int count = block.getInt();
        ByteBuffer kept =
                ByteBuffer.allocate(bytes.length).order(ByteOrder.LITTLE_ENDIAN).put(bytes, 0, block.position());
        for (int left = count; left > 0; left--) {
            byte[] line = counted(block);
            if (Measurements.isOne(new String(line, StandardCharsets.UTF_8).split("=", 2)[0])) {
                count--;
            } else {
                kept.putInt(line.length).put(line);
            }
        }
        kept.putInt(countAt, count).put(block);
        return Arrays.copyOf(kept.array(), kept.position());
    }

    /** Returns sound comments, which start at a byte, with another name for their encoder unless that is empty. */
    public static byte[] withEncoder(byte[] bytes, int from, String encoder) {
        if (encoder.isEmpty()) {
            return bytes;
        }
        ByteBuffer block = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(from);
        counted(block);
        ByteArrayOutputStream edited = new ByteArrayOutputStream();
        edited.write(bytes, 0, from);
        putCounted(edited, encoder);
        edited.write(bytes, block.position(), block.remaining());
        return edited.toByteArray();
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
        String mimeType = new String(counted(block), StandardCharsets.UTF_8);
        String description = new String(counted(block), StandardCharsets.UTF_8);
        block.get(new byte[16]);
        return new Tags.Picture(type, mimeType, description, counted(block));
    }

    /** The size and the depth stay 0, which means that they are not stated. */
    public static byte[] write(Tags.Picture picture) {
        byte[] mimeType = picture.mimeType().getBytes(StandardCharsets.UTF_8);
        byte[] description = picture.description().getBytes(StandardCharsets.UTF_8);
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
    public static List<String> lines(Tags tags) {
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

    public static byte[] write(List<String> lines) {
        ByteArrayOutputStream block = new ByteArrayOutputStream();
        putCounted(block, "Polyband");
        putInt(block, lines.size());
        lines.forEach(line -> putCounted(block, line));
        return block.toByteArray();
    }

    private static void putCounted(ByteArrayOutputStream block, String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        putInt(block, bytes.length);
        block.writeBytes(bytes);
    }

    private static void putInt(ByteArrayOutputStream block, int value) {
        block.writeBytes(ByteBuffer.allocate(4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(value)
                .array());
    }
}
