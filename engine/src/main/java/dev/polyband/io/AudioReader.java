package dev.polyband.io;

import dev.polyband.internal.Checks;
import dev.polyband.internal.FileErrors;
import dev.polyband.io.internal.AudioFiles;
import dev.polyband.io.internal.Formats;
import dev.polyband.io.internal.Input;
import dev.polyband.io.internal.tags.Rivals;
import dev.polyband.spi.Decoder;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Streams an audio file as floats, in constant memory. For one thread at a time.
 *
 * <p>It reads WAV, AIFF and AU; with {@code polyband-formats} also FLAC, MP3 and Ogg Vorbis; and anything else through
 * {@code ffmpeg}, if that is on the path. If it reaches the end and has no {@link #warnings}, the whole file was read, and
 * agreed with the length and the checksums that it states.
 *
 * <pre>{@code
 * try (AudioReader reader = AudioReader.open(Path.of("take.flac"))) {
 *     float[][] audio = reader.readAll(); // one array a channel
 *     reader.warnings().forEach(System.err::println);
 * }
 * }</pre>
 */
public final class AudioReader implements Closeable {
    private final Path name;
    private final Input input;
    private final Formats.Opened opened;
    private final Decoder decoder;
    private long framesRead;
    private boolean ended;
    private boolean closed;
    private @Nullable IOException failure;

    AudioReader(Path name, Input input, Formats.Opened opened) {
        this.name = name;
        this.input = input;
        this.opened = opened;
        decoder = opened.decoder();
    }

    /** Opens a file, which is recognised by its content. The name {@code -} is standard input. */
    public static AudioReader open(Path file) throws IOException {
        try {
            return open(file, Input.open(file));
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /** Reads the bytes of an audio file from a stream, such as an upload or a resource. Closing the reader closes it. */
    public static AudioReader open(InputStream stream) throws IOException {
        Path name = Path.of("the stream");
        try {
            return open(name, Input.of(stream));
        } catch (IOException e) {
            throw FileErrors.cannotRead(name, e);
        }
    }

    private static AudioReader open(Path name, Input input) throws IOException {
        try {
            return new AudioReader(name, input, Formats.open(input));
        } catch (IOException | RuntimeException | Error e) {
            input.close();
            throw e;
        }
    }

    /** Tells whether a file holds a recording, by its first bytes or else by its name. It does not decode it. */
    public static boolean isAudioFile(Path file) throws IOException {
        return Files.isRegularFile(file) && AudioFiles.holdsAudio(file);
    }

    /** Returns the format. The encoding is the nearest that can be written; for MP3 and Vorbis, 16 bits. */
    public AudioInfo info() {
        return decoder.info();
    }

    /** Returns the length that the header states, in samples a channel, which a damaged file may not have. */
    public OptionalLong statedFrames() {
        return decoder.statedFrames() < 0 ? OptionalLong.empty() : OptionalLong.of(decoder.statedFrames());
    }

    /** Returns the tags. Those that follow the audio in a pipe, or start a later stream of a chain, count only once it has been read. */
    public Tags tags() {
        // A format's own tags count before any around it. Those that FFmpeg finds are the same ones, but less whole.
        return (opened.format().isEmpty()
                        ? Tags.builder()
                                .complete(input.tags())
                                .complete(decoder.tags())
                                .build()
                        : Rivals.merge(decoder.tags(), input.tags()))
                .asReadFrom(opened.format());
    }

    /** Returns the frames of a lossless file that are still to be read, which only such a file is sure to state rightly. */
    OptionalLong framesLeft() {
        return isLossless() && decoder.statedFrames() >= framesRead
                ? OptionalLong.of(decoder.statedFrames() - framesRead)
                : OptionalLong.empty();
    }

    boolean isLossless() {
        return opened.isLossless();
    }

    String format() {
        return opened.format();
    }

    /**
     * Reads into one array a channel. NaN and infinity become silence.
     *
     * @return the samples read a channel: fewer than {@code length} only at the end
     * @throws IOException also if the file should have audio, and none of it can be read. Some audio is lost with a
     *     failure, so every later call throws too
     */
    public int read(float[][] audio, int offset, int length) throws IOException {
        Checks.audio(audio, info().channels(), offset, length);
        if (failure != null) {
            throw FileErrors.cannotRead(name, failure);
        }
        int done = 0;
        try {
            while (done < length && !ended) {
                int frames = decoder.read(audio, offset + done, length - done);
                done += Math.max(0, frames);
                ended = frames <= 0;
            }
            framesRead += done;
            if (ended && framesRead == 0 && !damage().isEmpty()) {
                throw new IOException("it " + damage().get(0) + ", and none of its audio is left");
            }
        } catch (IOException e) {
            failure = e;
            throw FileErrors.cannotRead(name, e);
        }
        return done;
    }

    /** Reads all the rest into memory, as one array a channel. */
    public float[][] readAll() throws IOException {
        float[][] audio = new float[info().channels()][0];
        int length = 0;
        while (!ended) {
            int capacity = Math.addExact(length, Math.max(length / 2, 1 << 14));
            Arrays.setAll(audio, c -> Arrays.copyOf(audio[c], capacity));
            length += read(audio, length, capacity - length);
        }
        int total = length;
        Arrays.setAll(audio, c -> Arrays.copyOf(audio[c], total));
        return audio;
    }

    /** Returns a line for each kind of damage met so far. */
    public List<String> warnings() {
        return Stream.concat(damage().stream(), decoder.remarks().stream())
                .map(line -> name + " " + line)
                .toList();
    }

    /** Describes how audio was lost, in words that follow the file's name. */
    List<String> damage() {
        List<String> damage = new ArrayList<>(decoder.damage());
        if (ended && framesRead < decoder.statedFrames()) {
            damage.removeIf(line -> line.startsWith("is cut short"));
            damage.add(0, "is cut short: it holds " + framesRead + " of its " + decoder.statedFrames() + " frames");
        }
        return damage;
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            try (input) {
                decoder.close();
            }
        }
    }
}
