package dev.polyband.io.internal;

import dev.polyband.io.Tags;
import dev.polyband.io.internal.ffmpeg.Ffmpeg;
import dev.polyband.io.internal.pcm.AuFormat;
import dev.polyband.io.internal.pcm.ChunkFormat;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.FileFormat;
import dev.polyband.spi.ForeignFormatException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Picks a format: by content for reading, and by extension for writing. */
public final class Formats {
    private static final int HEAD = 256;
    private static final int LONG_HEAD = 1 << 15;
    private static final List<FileFormat> BUILT_IN = List.of(ChunkFormat.WAV, ChunkFormat.AIFF, new AuFormat());

    private static final Set<String> OF_POLYBAND_FORMATS = Set.of("flac", "mp3", "ogg", "oga", "opus", "m4a");
    private static final Set<String> OTHER_AUDIO = words(
            "aac ac3 alac amr ape caf dff dsf dts eac3 m4b m4r mka mp1 mp2 mpc mpga spx tak tta voc w64 weba wma wv");
    private static final Set<String> VIDEO = words("3gp avi flv m4v mkv mov mp4 mpeg mpg mts ogv ts webm wmv");

    private static final Set<String> NEVER_BROADCAST =
            Set.of("MP4 or M4A", "CAF", "WavPack", "Wave64", "Monkey's Audio", "TTA", "WMA");

    /** A decoder, the name of its format if one is installed, and whether the file holds exact samples. */
    public record Opened(String format, boolean isLossless, Decoder decoder) {}

    private Formats() {}

    private static Set<String> words(String text) {
        return Set.of(text.split(" ", -1));
    }

    /** Searching the class path takes time, which a WAV file need not wait for. */
    private static Optional<FileFormat> find(Predicate<FileFormat> wanted) {
        return BUILT_IN.stream()
                .filter(wanted)
                .findFirst()
                .or(() -> installed().stream().filter(wanted).findFirst());
    }

    private static List<FileFormat> installed() {
        return ServiceLoader.load(FileFormat.class).stream()
                .map(ServiceLoader.Provider::get)
                .toList();
    }

    /** Tries the installed formats, and then FFmpeg. Closing the decoder leaves the input open. */
    public static Opened open(Input input) throws IOException {
        Optional<FileFormat> format = identify(input);
        try {
            return new Opened(
                    format.map(FileFormat::name).orElse(""),
                    !format.map(FileFormat::isLossy).orElse(false),
                    decode(format, input));
        } catch (ForeignFormatException e) {
            input.rewind();
            if (input.file().isEmpty() && isWorthSaving(input)) {
                input.saveToFile();
                return open(input);
            }
            List<String> damage = input.file().isPresent() ? ForeignLengths.damage(input) : List.of();
            ForeignFormatException why = damage.isEmpty()
                    ? e
                    : new ForeignFormatException(
                            String.valueOf(e.getMessage()), new ForeignFormatException.Findings(Tags.NONE, -1, damage));
            Ffmpeg ffmpeg = new Ffmpeg(input, input.file(), why, wav -> ChunkFormat.WAV.decoder(Input.of(wav)));
            return new Opened(format.map(FileFormat::name).orElse(""), ffmpeg.isLossless(), ffmpeg);
        }
    }

    /** Tries the installed formats alone. */
    public static Decoder openWithoutFfmpeg(Input input) throws IOException {
        return decode(identify(input), input);
    }

    private static Optional<FileFormat> identify(Input input) throws IOException {
        boolean tagged = input.unwrap();
        if (input.peek(1).length == 0) {
            throw new IOException(tagged ? "it holds tags but no audio" : "it is empty");
        }
        return recognize(input);
    }

    private static Decoder decode(Optional<FileFormat> format, Input input) throws IOException {
        if (format.isEmpty()) {
            throw new ForeignFormatException(Signature.of(input.peek(HEAD)).orElse("of no known audio format"));
        }
        try {
            return format.get().decoder(input);
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Only a file can be probed before it is decoded. A long pipe of a broadcast format may never end, so it stays one. */
    private static boolean isWorthSaving(Input pipe) throws IOException {
        return Signature.of(pipe.peek(HEAD)).filter(NEVER_BROADCAST::contains).isPresent()
                || pipe.peek(Input.REMEMBERED).length < Input.REMEMBERED;
    }

    static boolean looksLikeAudio(Input input) throws IOException {
        return input.unwrap()
                || Signature.of(input.peek(HEAD)).isPresent()
                || recognize(input).isPresent();
    }

    private static Optional<FileFormat> recognize(Input input) throws IOException {
        byte[] head = input.peek(HEAD);
        Optional<FileFormat> format = find(each -> each.recognizes(head));
        if (format.isPresent() || Signature.of(head).isPresent()) {
            return format;
        }
        byte[] more = input.peek(LONG_HEAD);
        return find(each -> each.recognizes(more));
    }

    /** Returns the format to write for an extension. One that names no kind of sound file gets WAV. */
    public static Optional<FileFormat> forWriting(String extension) {
        return find(each -> each.extensions().contains(extension) && each.isWritable())
                .or(() -> VIDEO.contains(extension) || isAudioExtension().test(extension)
                        ? Optional.empty()
                        : Optional.of(ChunkFormat.WAV));
    }

    /** Says why {@link #forWriting} has none. */
    public static String whyNotWritable(String extension) {
        return OF_POLYBAND_FORMATS.contains(extension)
                ? "it takes polyband-formats on the class path"
                : "name it .wav, .aiff, .flac, .mp3, .ogg, .opus or .m4a";
    }

    /** Returns the test for an extension of sound files. */
    static Predicate<String> isAudioExtension() {
        Set<String> known = Stream.concat(BUILT_IN.stream(), installed().stream())
                .flatMap(format -> format.extensions().stream())
                .collect(Collectors.toSet());
        return extension ->
                known.contains(extension) || OF_POLYBAND_FORMATS.contains(extension) || OTHER_AUDIO.contains(extension);
    }
}
