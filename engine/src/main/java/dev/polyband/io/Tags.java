package dev.polyband.io;

import dev.polyband.io.internal.tags.Id3Names;
import dev.polyband.io.internal.tags.Measurements;
import dev.polyband.io.internal.tags.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What an audio file holds beside its audio. Immutable; the arrays of bytes must not be changed.
 *
 * <p>It is there twice. The {@link #blocks} are the file's own bytes, which a file of the same format gets unchanged. The
 * {@link #fields}, {@link #pictures} and {@link #cues} are what formats have in common, and any other format gets those.
 *
 * <pre>{@code
 * Tags tags = Tags.builder().field("TITLE", "Take 2").cue(1.5, "Chorus").build();
 * }</pre>
 */
public final class Tags {
    public static final Tags NONE = builder().build();

    /**
     * A piece of text. Names are those of Vorbis comments, in capitals: {@code TITLE}, {@code ARTIST}, {@code ALBUM},
     * {@code DATE}, {@code TRACKNUMBER}. A loop is {@code LOOPSTART} and {@code LOOPLENGTH}, and BWF's timecode is
     * {@code TIME_REFERENCE}, all in samples a channel. A name may repeat.
     */
    public record Field(String name, String value) {}

    /** An image file. Its type is numbered as in ID3, where 3 is the front cover. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Picture(int type, String mimeType, String description, byte[] data) {}

    /** A marker, or the start of a chapter. Its name may be empty. */
    public record Cue(double seconds, String name) {}

    /** Bytes that only their own format understands, such as a WAV chunk and its name. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Block(String name, Place place, byte[] data) {}

    /** Where a block lies. ID3 and APE tags may lie outside the file proper; formats never see those. */
    public enum Place {
        BEFORE_FILE,
        BEFORE_AUDIO,
        AFTER_AUDIO,
        AFTER_FILE
    }

    private final String format;
    private final List<Field> fields;
    private final List<Picture> pictures;
    private final List<Cue> cues;
    private final List<Block> blocks;
    private final List<String> onlyInBlocks;
    private final List<String> unread;

    private Tags(Builder builder) {
        format = builder.format;
        fields = List.copyOf(builder.fields);
        pictures = List.copyOf(builder.pictures);
        cues = List.copyOf(builder.cues);
        blocks = List.copyOf(builder.blocks);
        onlyInBlocks = List.copyOf(builder.onlyInBlocks);
        unread = List.copyOf(builder.unread);
    }

    public static Builder builder() {
        return new Builder();
    }

    public List<Field> fields() {
        return fields;
    }

    /** Returns the values of the fields of a name, in any case. */
    public List<String> values(String name) {
        return fields.stream()
                .filter(field -> field.name.equalsIgnoreCase(name))
                .map(Field::value)
                .toList();
    }

    /** Returns the first of those. */
    public Optional<String> value(String name) {
        return values(name).stream().findFirst();
    }

    public List<Picture> pictures() {
        return pictures;
    }

    public List<Cue> cues() {
        return cues;
    }

    public List<Block> blocks() {
        return blocks;
    }

    /** Counts what a user would miss. */
    int size() {
        return fields.size() + pictures.size() + cues.size() + onlyInBlocks.size() + unread.size();
    }

    /** Returns the tags of a file of some format, without the fields that describe only its encoding. */
    Tags asReadFrom(String name) {
        Builder kept = builder().complete(this);
        kept.format = name;
        kept.fields.removeIf(field -> Texts.fieldName(field.name).isEmpty());
        kept.fields.replaceAll(field -> field.name.equals("GENRE") && field.value.startsWith("(")
                ? new Field(field.name, Id3Names.genre(field.value))
                : field);
        return kept.build();
    }

    /** Returns what a file of a format can take: the blocks only if they are its own. */
    Tags forFormat(String name) {
        Builder kept = builder().complete(this);
        if (!name.equals(format)) {
            kept.blocks.clear();
        }
        return kept.build();
    }

    /** Returns what is still true after an effect, for a file of a format. */
    Tags withoutMeasurements(String name, Function<Block, Optional<byte[]>> editor) {
        Builder kept = builder().complete(this);
        kept.format = format;
        kept.fields.removeIf(field -> Measurements.isOne(field.name));
        kept.onlyInBlocks.removeIf(
                description -> Arrays.stream(description.split(" ", -1)).anyMatch(Measurements::isOne));
        kept.blocks.clear();
        for (Block block : forFormat(name).blocks) {
            editor.apply(block).ifPresent(data -> kept.block(block.name, block.place, data));
        }
        return kept.build();
    }

    /** Describes what a file of a format will lack. */
    List<String> lostIn(String name) {
        List<String> lost = new ArrayList<>(name.equals(format) ? List.of() : onlyInBlocks);
        lost.addAll(unread);
        return lost;
    }

    /** Gathers tags, for a new file or in a decoder. */
    public static final class Builder {
        private final List<Field> fields = new ArrayList<>();
        private final List<Picture> pictures = new ArrayList<>();
        private final List<Cue> cues = new ArrayList<>();
        private final List<Block> blocks = new ArrayList<>();
        private final Set<String> onlyInBlocks = new LinkedHashSet<>();
        private final Set<String> unread = new LinkedHashSet<>();
        private String format = "";

        private Builder() {}

        /** Adds a field, unless its value is empty. */
        public Builder field(String name, String value) {
            if (!value.isEmpty()) {
                fields.add(new Field(name.toUpperCase(Locale.ROOT), value));
            }
            return this;
        }

        public Builder picture(Picture picture) {
            pictures.add(picture);
            return this;
        }

        /** Adds a cue, at up to a year from the start. */
        public Builder cue(double seconds, String name) {
            if (!(seconds >= 0 && seconds <= 366 * 86_400)) {
                throw new IllegalArgumentException("a cue cannot lie at " + seconds + " s");
            }
            cues.add(new Cue(seconds, name));
            return this;
        }

        /** Adds a block. A decoder that adds any must add all that its encoder needs to write every tag again. */
        public Builder block(String name, Place place, byte[] data) {
            blocks.add(new Block(name, place, data));
            return this;
        }

        /** Names something that only the blocks hold, for the warning that another format gets: "the iXML chunk". */
        public Builder onlyInBlocks(String description) {
            onlyInBlocks.add(description);
            return this;
        }

        /** Names something that was passed over, for the warning that every format gets. */
        public Builder unread(String description) {
            unread.add(description);
            return this;
        }

        /** Adds what other tags have and these lack. Where both have a field of one name, or both have cues, these win. */
        public Builder complete(Tags other) {
            Set<String> names = fields.stream().map(Field::name).collect(Collectors.toSet());
            other.fields.stream().filter(field -> !names.contains(field.name)).forEach(fields::add);
            List<Picture> known = List.copyOf(pictures);
            other.pictures.stream()
                    .filter(picture -> known.stream().noneMatch(each -> Arrays.equals(each.data, picture.data)))
                    .forEach(pictures::add);
            cues.addAll(cues.isEmpty() ? other.cues : List.of());
            blocks.addAll(other.blocks);
            onlyInBlocks.addAll(other.onlyInBlocks);
            unread.addAll(other.unread);
            return this;
        }

        public Tags build() {
            return new Tags(this);
        }
    }
}
