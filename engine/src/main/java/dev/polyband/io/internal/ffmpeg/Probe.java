package dev.polyband.io.internal.ffmpeg;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.polyband.Encoding;
import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.OuterTags;
import dev.polyband.io.internal.tags.Rivals;
import dev.polyband.io.internal.tags.Texts;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What {@code ffprobe} says that a file states. */
final class Probe {
    private static final String LOSSLESS =
            "pcm_[suf]\\d.*|alac|ape|flac|mlp|mp4als|shorten|tak|truehd|tta|wavpack|wmalossless";

    private final String input;
    private final JsonObject all;
    private final List<JsonObject> streams;
    private final JsonObject audio;
    private final boolean lengthIsAGuess;

    private Probe(String input, JsonObject all, boolean lengthIsAGuess) {
        this.input = input;
        this.all = all;
        // A CAF file may count its last packet as full. Its size in bytes is checked instead.
        this.lengthIsAGuess =
                lengthIsAGuess || text(part(all, "format"), "format_name").equals("caf");
        streams = list(all, "streams");
        audio = ofType("audio").stream().findFirst().orElseGet(JsonObject::new);
    }

    /** Returns nothing if the program is missing, or cannot read the file. */
    static Optional<Probe> of(String input) {
        List<String> options = List.of("-show_format", "-show_streams", "-show_chapters", "-of", "json");
        try (Program ffprobe = Program.reading("ffprobe", input, List.of(), options)) {
            JsonElement json = JsonParser.parseString(
                    new String(ffprobe.output().readNBytes(OuterTags.MOST_BYTES), StandardCharsets.UTF_8));
            return json instanceof JsonObject all && ffprobe.succeeded()
                    ? Optional.of(new Probe(input, all, ffprobe.said("Estimating duration")))
                    : Optional.empty();
        } catch (IOException | JsonParseException e) {
            return Optional.empty();
        }
    }

    private static List<JsonObject> list(JsonObject owner, String key) {
        return owner.has(key)
                ? owner.getAsJsonArray(key).asList().stream()
                        .map(JsonElement::getAsJsonObject)
                        .toList()
                : List.of();
    }

    private static JsonObject part(JsonObject owner, String key) {
        return owner.get(key) instanceof JsonObject part ? part : new JsonObject();
    }

    private static String text(JsonObject owner, String key) {
        return owner.has(key) ? owner.get(key).getAsString() : "";
    }

    private static double number(JsonObject owner, String key) {
        return text(owner, key).matches("-?\\d+(\\.\\d+)?") ? Double.parseDouble(text(owner, key)) : -1;
    }

    private List<JsonObject> ofType(String type) {
        return streams.stream()
                .filter(stream -> text(stream, "codec_type").equals(type))
                .toList();
    }

    int audioStreams() {
        return ofType("audio").size();
    }

    boolean isLossless() {
        return text(audio, "codec_name").matches(LOSSLESS);
    }

    /** Returns the nearest encoding that holds every sample. */
    Encoding encoding() {
        double stated = number(audio, "bits_per_raw_sample");
        double bits = stated > 0 ? stated : number(audio, "bits_per_sample");
        return switch (text(audio, "sample_fmt").replace("p", "")) {
            case "u8" -> Encoding.U8;
            case "s16" -> isLossless() && bits == 8 ? Encoding.U8 : Encoding.S16;
            case "s32", "s64" -> bits <= 0 || bits > 24 ? Encoding.S32 : bits > 16 ? Encoding.S24 : Encoding.S16;
            case "dbl" -> Encoding.F64;
            default -> text(audio, "codec_name").matches("mp[123]|vorbis") ? Encoding.S16 : Encoding.F32;
        };
    }

    /** Returns the length if the file counts it in samples, and has no padding; otherwise -1. */
    long exactFrames() {
        boolean counted = text(audio, "time_base").equals("1/" + text(audio, "sample_rate"));
        boolean edited = text(part(all, "format"), "format_name").startsWith("mov");
        return isLossless() && counted && !edited && !lengthIsAGuess ? (long) number(audio, "duration_ts") : -1;
    }

    /** Returns the length that the container states, which may be rounded and count padding; or -1. */
    double roughSeconds() {
        String[] clock = text(part(audio, "tags"), "DURATION").split(":", -1);
        double start = Math.max(0, number(audio, "start_time"));
        if (lengthIsAGuess || audio.has("duration")) {
            return lengthIsAGuess ? -1 : number(audio, "duration");
        }
        if (String.join(":", clock).matches("\\d{1,6}:\\d\\d:\\d\\d(\\.\\d+)?")) {
            return 3600.0 * Integer.parseInt(clock[0])
                    + 60 * Integer.parseInt(clock[1])
                    + Double.parseDouble(clock[2])
                    - start;
        }
        return streams.size() == 1 ? number(part(all, "format"), "duration") - start : -1;
    }

    /** Returns what lies outside a list of tags, and names the video that is not carried. */
    Tags outline() {
        Tags.Builder tags = Tags.builder();
        Stream.of(part(all, "format"), audio)
                .flatMap(owner -> fields(owner).fields().stream())
                .filter(field -> field.name().matches("CREATION_TIME|LANGUAGE|LOCATION"))
                .distinct()
                .forEach(field -> tags.field(field.name(), field.value()));
        for (JsonObject chapter : list(all, "chapters")) {
            tags.cue(
                    Math.min(86_400 * 365, Math.max(0, number(chapter, "start_time"))),
                    text(part(chapter, "tags"), "title"));
        }
        if (!ofType("video").stream().allMatch(Probe::isPicture)) {
            tags.unread("the video");
        }
        return tags.build();
    }

    private static boolean isPicture(JsonObject stream) {
        return number(part(stream, "disposition"), "attached_pic") == 1;
    }

    /** Returns the fields and the pictures. */
    Tags tags() {
        Tags.Builder tags = Tags.builder().complete(Rivals.merge(fields(part(all, "format")), fields(audio)));
        for (JsonObject stream : ofType("video")) {
            if (isPicture(stream)) {
                picture(stream).ifPresentOrElse(tags::picture, () -> tags.unread("a picture"));
            }
        }
        return tags.build();
    }

    private static Tags fields(JsonObject owner) {
        Tags.Builder tags = Tags.builder();
        part(owner, "tags").asMap().forEach((key, value) -> {
            String name = Texts.fieldName(key);
            if (!name.isEmpty()
                    && !(name.equals("LANGUAGE") && value.getAsString().equals("und"))) {
                tags.field(name, value.getAsString());
            }
        });
        return tags.build();
    }

    private Optional<Tags.Picture> picture(JsonObject stream) {
        List<String> options =
                List.of("-map", "0:" + text(stream, "index"), "-c", "copy", "-f", "image2pipe", "pipe:1");
        try (Program ffmpeg = Program.reading("ffmpeg", input, List.of("-nostdin"), options)) {
            byte[] image = ffmpeg.output().readNBytes(OuterTags.MOST_BYTES);
            int type = text(part(stream, "tags"), "comment").contains("back") ? 4 : 3;
            return image.length > 0 && image.length < OuterTags.MOST_BYTES && ffmpeg.succeeded()
                    ? Optional.of(new Tags.Picture(type, Texts.mimeType(image), "", image))
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
