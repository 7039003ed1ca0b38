package dev.polyband.coding;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Coder} made of a clip: the decoded audio, and the size of its code. The audio has the clip's channels and,
 * unless it is a file, its sample rate. It may be late, and may go on after the clip's end.
 */
public final class Decode {
    /** Where a size comes from. */
    public enum Size {
        /** It is that of bytes from which the audio was decoded. */
        COUNTED,
        /** The coder worked it out, as from an entropy, without making such bytes. */
        ESTIMATED,
        UNKNOWN
    }

    private interface Audio {
        Path file(Clip clip) throws IOException;
    }

    /**
     * What only the built-in coders tell.
     *
     * @param payloadBytes the coded audio, without the file's headers and container
     * @param keepsLevel whether it is known to take no headroom, so that a small loss of level is its rounding's, and counts
     */
    record Details(double payloadBytes, double codingGainDb, double perceptualEntropy, boolean keepsLevel) {
        static Details of(double payloadBytes) {
            return new Details(payloadBytes, Double.NaN, Double.NaN, false);
        }
    }

    /** The file that a sweep may keep. */
    final @Nullable Path coded;

    final Details details;

    private final Audio audio;
    private final double bytes;
    private final Size size;

    private Decode(Audio audio, double bytes, Size size, @Nullable Path coded, Details details) {
        this.audio = audio;
        this.bytes = bytes;
        this.size = size;
        this.coded = coded;
        this.details = details;
    }

    /** Takes one array a channel, which must not change afterwards, and the bytes of the code. */
    public static Decode of(float[][] audio, double bytes) {
        if (audio.length == 0 || Arrays.stream(audio).anyMatch(channel -> channel.length != audio[0].length)) {
            throw new IllegalArgumentException("a decode needs one array a channel, all of one length");
        }
        return sized(clip -> write(audio, clip), bytes, null);
    }

    /** Takes an audio file, and the bytes of the code. */
    public static Decode of(Path audio, double bytes) {
        return sized(clip -> audio, bytes, null);
    }

    /** Takes an audio file, and the coded file, which a sweep can then keep. */
    public static Decode of(Path audio, Path coded) throws IOException {
        return sized(clip -> audio, (double) Files.size(coded), coded);
    }

    /** Takes an audio file whose code has no known size. */
    public static Decode of(Path audio) {
        return new Decode(clip -> audio, Double.NaN, Size.UNKNOWN, null, Details.of(Double.NaN));
    }

    private static Decode sized(Audio audio, double bytes, @Nullable Path coded) {
        if (!(bytes > 0 && Double.isFinite(bytes))) {
            throw new IllegalArgumentException("the code's size must be above 0 bytes, not " + bytes);
        }
        return new Decode(audio, bytes, Size.COUNTED, coded, Details.of(bytes));
    }

    /** Returns it with its size marked as an estimate. */
    public Decode estimated() {
        return new Decode(audio, bytes, size == Size.UNKNOWN ? size : Size.ESTIMATED, coded, details);
    }

    Decode with(Details known) {
        return new Decode(audio, bytes, size, coded, known);
    }

    /** Returns NaN if the size is unknown. */
    public double bytes() {
        return bytes;
    }

    public Size size() {
        return size;
    }

    /** Returns the audio as a file, which may last only until the clip that was coded is closed. */
    public Path audio(Clip clip) throws IOException {
        return audio.file(clip);
    }

    /** PEAQ judges 16 bits in any case, and floats keep what a codec does beyond full scale. */
    private static Path write(float[][] audio, Clip clip) throws IOException {
        Path wav = clip.scratchFile(".wav");
        AudioInfo own = clip.info();
        if (audio.length != own.channels()) {
            throw otherChannels(clip, audio.length);
        }
        try (AudioWriter writer = AudioWriter.create(
                wav, new AudioInfo(own.sampleRateHz(), own.channels(), Encoding.F32, own.channelMask()))) {
            writer.write(audio, 0, audio[0].length);
            writer.commit();
            if (writer.nonFiniteSamples() > 0) {
                throw new IOException(
                        "the decode has " + writer.nonFiniteSamples() + " samples that are NaN or infinite");
            }
        }
        return wav;
    }

    static IOException otherChannels(Clip clip, int channels) {
        int own = clip.info().channels();
        return new IOException(
                "the original has " + own + (own == 1 ? " channel" : " channels") + ", but the decode has " + channels);
    }
}
