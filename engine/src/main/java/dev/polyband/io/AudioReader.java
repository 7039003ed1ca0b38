package dev.polyband.io;

import dev.polyband.internal.Checks;
import dev.polyband.internal.FileErrors;
import dev.polyband.io.internal.Decoder;
import dev.polyband.io.internal.Decoders;
import dev.polyband.io.internal.Input;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/**
 * Streams an audio file as floats, in constant memory. For one thread at a time.
 *
 * <p>It reads WAV, AIFF and AU; with {@code polyband-formats} also FLAC, MP3 and Ogg Vorbis; and anything else through
 * {@code ffmpeg}, if that is on the path.
 */
public final class AudioReader implements Closeable {
    private final Path file;
    private final Input input;
    private final Decoder decoder;
    private long framesRead;
    private boolean ended;

    private AudioReader(Path file, Input input) throws IOException {
        this.file = file;
        this.input = input;
        decoder = Decoders.open(input);
    }

    /** Opens a file, which is recognised by its content. The name {@code -} is standard input. */
    public static AudioReader open(Path file) throws IOException {
        try {
            Input input = Input.open(file);
            try {
                return new AudioReader(file, input);
            } catch (IOException e) {
                input.close();
                throw e;
            }
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /** Returns the format. The encoding is the nearest that can be written; for MP3 and Vorbis, 16 bits. */
    public AudioInfo info() {
        return decoder.info();
    }

    /** Returns the length that the header states, which a damaged file may not have. */
    public OptionalLong statedFrames() {
        return decoder.statedFrames() < 0 ? OptionalLong.empty() : OptionalLong.of(decoder.statedFrames());
    }

    /**
     * Reads into one array a channel. NaN and infinity become silence.
     *
     * @return the samples read a channel: fewer than {@code length} only at the end
     */
    public int read(float[][] audio, int offset, int length) throws IOException {
        Checks.audio(audio, info().channels(), offset, length);
        int done = 0;
        try {
            while (done < length && !ended) {
                int frames = decoder.read(audio, offset + done, length - done);
                done += frames;
                ended = frames == 0;
            }
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
        framesRead += done;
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
        List<String> damage = new ArrayList<>(decoder.damage());
        if (ended && framesRead < decoder.statedFrames()) {
            damage.add(0, "is cut short: it holds " + framesRead + " of its " + decoder.statedFrames() + " frames");
        }
        return damage.stream().map(line -> file + " " + line).toList();
    }

    @Override
    public void close() throws IOException {
        try (input) {
            decoder.close();
        }
    }
}
