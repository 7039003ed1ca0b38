package dev.polyband.coding.internal.sweep;

import dev.polyband.io.AudioReader;
import dev.polyband.io.internal.ffmpeg.Program;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Someone else's codec, which FFmpeg runs.
 *
 * @param encoder FFmpeg's name for it
 * @param extension that of its usual container
 */
public record ExternalCodec(String name, String encoder, String extension, List<String> options) {
    /** Only for stereo, since TwoLAME would code mono as two channels with it. */
    private static final List<String> JOINT_STEREO = List.of("-mode", "joint_stereo");

    /** Where two have one name, the first that FFmpeg has is used. */
    private static final List<ExternalCodec> KNOWN = List.of(
            new ExternalCodec("opus", "libopus", "opus", List.of("-vbr", "off")),
            new ExternalCodec("opus-vbr", "libopus", "opus", List.of("-vbr", "on")),
            new ExternalCodec("vorbis", "libvorbis", "ogg", List.of()),
            new ExternalCodec("aac", "aac", "m4a", List.of()),
            new ExternalCodec("mp3", "libmp3lame", "mp3", List.of()),
            new ExternalCodec("mp2", "libtwolame", "mp2", JOINT_STEREO),
            new ExternalCodec("mp2", "mp2", "mp2", List.of()));

    public static List<String> names() {
        return KNOWN.stream().map(ExternalCodec::name).distinct().toList();
    }

    static Optional<String> extensionOf(String name) {
        return KNOWN.stream()
                .filter(known -> known.name.equals(name))
                .map(ExternalCodec::extension)
                .findFirst();
    }

    /** Returns the codec of one of the {@link #names}, or throws what says why it cannot be run here. */
    public static ExternalCodec find(String name) throws IOException {
        String listing = listing("-encoders");
        List<ExternalCodec> named =
                KNOWN.stream().filter(known -> known.name.equals(name)).toList();
        return named.stream()
                .filter(known -> listing.lines().anyMatch(line -> line.matches(" *A\\S+ +" + known.encoder + " .*")))
                .findFirst()
                .orElseThrow(() -> new IOException("this ffmpeg was built without " + named.get(0).encoder));
    }

    /** Returns FFmpeg's version, as in {@code ffmpeg version 5.1.6}. */
    public static String version() throws IOException {
        return listing("-version").lines().findFirst().orElse("").replaceFirst(" Copyright.*", "");
    }

    /** Returns how it is called, for a reader who wants to do the same. */
    public String call() {
        return String.join(
                " ", Stream.concat(Stream.of("-c:a", encoder), options.stream()).toList());
    }

    /** Returns the size of the payload. */
    public long encode(Path wav, Path coded, double kilobitsPerSecond) throws IOException {
        List<String> output =
                new ArrayList<>(List.of("-c:a", encoder, "-b:a", "" + Math.round(1000 * kilobitsPerSecond)));
        try (AudioReader reader = AudioReader.open(wav)) {
            if (reader.info().channels() > 1 || !options.equals(JOINT_STEREO)) {
                output.addAll(options);
            }
        }
        convert(wav, output, coded);
        return payloadBytes(coded);
    }

    /** Writes a WAV file of 16 bits, or else of floats. */
    public void decode(Path coded, Path wav, boolean sixteenBits) throws IOException {
        convert(coded, List.of("-c:a", sixteenBits ? "pcm_s16le" : "pcm_f32le", "-rf64", "auto"), wav);
    }

    /** Returns the size of a coded file's packets, which leaves out its headers and its container. */
    private static long payloadBytes(Path coded) throws IOException {
        try (Program ffmpeg =
                start(List.of("-i", "file:" + coded, "-map", "0:a", "-c", "copy", "-f", "data", "pipe:1"))) {
            long bytes = ffmpeg.output().transferTo(OutputStream.nullOutputStream());
            await(ffmpeg);
            return bytes;
        }
    }

    private static void convert(Path from, List<String> options, Path to) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-y", "-i", "file:" + from, "-map_metadata", "-1"));
        arguments.addAll(options);
        arguments.addAll(List.of("-fflags", "+bitexact", "file:" + to));
        try (Program ffmpeg = start(arguments)) {
            await(ffmpeg);
        }
    }

    private static String listing(String option) throws IOException {
        try (Program ffmpeg = start(List.of(option))) {
            String printed = new String(ffmpeg.output().readAllBytes(), StandardCharsets.UTF_8);
            await(ffmpeg);
            return printed;
        }
    }

    private static Program start(List<String> arguments) throws IOException {
        try {
            return Program.ffmpeg(
                    Stream.concat(Stream.of("-nostdin"), arguments.stream()).toList());
        } catch (IOException e) {
            throw new IOException("ffmpeg is not on the path", e);
        }
    }

    private static void await(Program ffmpeg) throws IOException {
        if (!ffmpeg.succeeded()) {
            throw ffmpeg.failure();
        }
    }
}
